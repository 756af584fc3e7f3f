// Multiple scattering where some pairs are coupled directly. Wave coefficients cannot carry those pairs' waves, so the
// equations are those of the unknowns, (M - B G C - K) x = f (see system.hpp).
//
// A small system is factorised. In a large one, the bodies that direct links join form groups, and the factors of each
// group's own M - K precondition GMRES (block Jacobi).
#pragma once

#include "cluster/linear_solver.hpp"
#include "cluster/system.hpp"

namespace gemsem {

class DirectScattering {
public:
    explicit DirectScattering(const System& system);
    DirectScattering(const DirectScattering&) = delete;
    DirectScattering& operator=(const DirectScattering&) = delete;

    /// Overwrites f with x, for the plain or the transposed system.
    void solve(ComplexView f, Form form);
    double error() const { return solver_.error(); }
    Index steps() const { return solver_.steps(); }

    /// log|det| of the system, or of its groups if the whole does not fit in memory.
    double log_modulus() const;

private:
    std::vector<LinearSolver::Stage> stages() const;
    /// Null if they do not fit in memory.
    std::shared_ptr<const Factorisation> whole_factors() const;

    const System& system_;
    mutable std::shared_ptr<const Factorisation> whole_factors_;
    LinearSolver solver_;
};

}  // namespace gemsem
