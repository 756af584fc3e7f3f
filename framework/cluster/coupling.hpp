// Multiple scattering: the arriving waves a solve (I - G T) a = (those from outside), with T = C M^-1 B.
//
// High orders couple weakly. So only the low ones are factorised, and that is the preconditioner of a few GMRES steps
// on all of them; where those do not converge, everything is factorised.
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

/// Orders that couple less than this are not factorised. It is about the gain of one GMRES step.
constexpr double weak_coupling = 0.02;

class Coupling {
public:
    Coupling(const System& system, std::span<const Lu> inverses);

    /// Overwrites b with (I - G T)^-1 b, or with the solution of the transposed system.
    void solve(ComplexView b, Form form);
    /// log|det| of the factorised orders.
    double log_modulus() const { return factors_.log_determinant().real(); }

private:
    std::vector<int> strong_orders() const;
    void factorise(const std::vector<int>& orders);
    void precondition(ComplexView b, Form form) const;
    ComplexMatrix scatter(ConstComplexView x, Form form) const;
    ComplexMatrix apply(ConstComplexView x, Form form) const;

    const System& system_;
    std::vector<Block> scattering_;  ///< T of each body, in the frame of the case
    std::vector<Index> kept_;        ///< the rows that are factorised
    Lu factors_;
};

}  // namespace gemsem
