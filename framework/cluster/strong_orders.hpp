// High orders couple weakly. So I - G T is close to the matrix that has its entries between the low, strong orders and
// is the identity elsewhere. The LU factors of that matrix are the preconditioner of a small cluster.
#pragma once

#include "cluster/preconditioner.hpp"
#include "cluster/scattering_matrices.hpp"

namespace gemsem {

/// Orders that couple less than this are weak. It is about the gain of one GMRES step.
constexpr double weak_coupling = 0.02;

/// For each shape, the highest order that couples more strongly than `weak_coupling` to a neighbour; at least 1.
std::vector<int> strong_orders(const System& system);
/// The same for the source of one pair, with its target at this offset, by the two bodies' own scattering matrices.
int strong_order(const System& system, const ScatteringMatrices& scattering, BodyPair pair, Point offset,
                 double weakest);
std::vector<int> all_orders(const Cluster& cluster);
/// The number of coefficients of all bodies up to these orders of their shapes.
Index coefficient_count(const Cluster& cluster, std::span<const int> orders);

class LowOrderLu final : public Factorisation {
public:
    /// Keeps the orders up to the one given for each shape.
    LowOrderLu(const System& system, const ScatteringMatrices& scattering, std::span<const int> orders);

    void apply(ComplexView b, Form form) const override;
    bool is_exact() const override { return is_exact_; }
    double log_modulus() const override { return factors_.log_determinant().real(); }

private:
    std::vector<Index> kept_rows_;
    bool is_exact_ = false;
    Lu factors_;
};

}  // namespace gemsem
