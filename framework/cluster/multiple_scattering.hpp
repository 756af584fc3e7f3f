// Multiple scattering: the arriving waves a solve (I - G T) a = a_0, where a_0 comes from outside, T holds the bodies'
// scattering matrices and G translates between them. This file chooses the preconditioners that GMRES climbs through:
//
//     few bodies     the LU factors of the strong orders; those of all orders
//     many bodies    the periodic lattice's response, or none; a coarse skeleton; a fine one; the LU factors of all
//
// A stage that does not fit in memory is left out.
#pragma once

#include "cluster/linear_solver.hpp"
#include "cluster/scattering_matrices.hpp"

namespace gemsem {

class MultipleScattering {
public:
    /// `inverses` has the factors of each shape's M.
    MultipleScattering(const System& system, std::span<const BlockLu> inverses);
    MultipleScattering(const MultipleScattering&) = delete;
    MultipleScattering& operator=(const MultipleScattering&) = delete;

    /// Overwrites b with (I - G T)^-1 b, or with the solution of the transposed system.
    void solve(ComplexView b, Form form);
    double error() const { return solver_.error(); }
    Index steps() const { return solver_.steps(); }

    /// log|det(I - G T)| over the strong orders, whichever preconditioner the solves use.
    double log_modulus() const;

private:
    ComplexMatrix apply(ConstComplexView x, Form form) const;
    std::vector<LinearSolver::Stage> stages() const;
    /// Made once, for they serve both as a preconditioner and for the determinant. Null if they do not fit in memory.
    std::shared_ptr<const Factorisation> strong_order_factors() const;

    const System& system_;
    ScatteringMatrices scattering_;
    mutable std::shared_ptr<const Factorisation> strong_order_factors_;
    LinearSolver solver_;
};

}  // namespace gemsem
