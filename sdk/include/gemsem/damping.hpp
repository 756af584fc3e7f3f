// The damped path of the GEM solves at frequencies above the real axis, where a causal field is analytic.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

/// Every Solver holds up to this Im k R Body::largest_index().
inline constexpr double plain_damping_limit = 0.1;
/// A solver from `DampedSolvers` holds up to this one. The scale h_n has its lowest zero at kR = 0.43 + 1.28i.
inline constexpr double raised_damping_limit = 1.0;

/// Optional on a Body: lets the damped path run farther from the real axis, where it needs fewer frequencies.
class DampedSolvers {
public:
    static constexpr std::string_view id = "gemsem.damped-solvers/1";

    /// As Body::make_solver, but for Re k >= 0, k != 0 and 0 <= Im k R Body::largest_index() <= raised_damping_limit.
    /// M must be regular there. The solver is never asked for a wavenumber below the real axis.
    virtual Solver* make_damped_solver(const Resolution& resolution) const = 0;

protected:
    ~DampedSolvers() = default;
};

}  // namespace gemsem
