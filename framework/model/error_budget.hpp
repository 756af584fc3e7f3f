// The error budget: how the case's tolerance is shared among the sources of error. No other file scales the tolerance.
//
// Each member is an error in the potential, relative to the solution's peak, unless it says otherwise.
#pragma once

#include <algorithm>
#include <cmath>

namespace gemsem {

struct ErrorBudget {
    double total = 0;  ///< the case's tolerance

    // The GEM. The band limit has most of what these leave, and the rest is a margin for the estimates themselves.

    /// The truncation of the bodies' orders. The iterative solves and the interpolation each add as much again.
    double gem_orders() const { return 0.04 * total; }
    double gem_space_quadrature() const { return 0.15 * total; }
    double gem_frequency_quadrature() const { return 0.3 * total; }

    // The other stages.

    /// The bodies' solvers and orders, for a wave of height 1. Multiple scattering may magnify it some thirty times.
    double bodies() const { return total / 30; }

    /// Relative to their size, roots closer than this are one, and each is found this well. Digits of a root are cheap,
    /// and a loose tolerance must not merge neighbours or split a double root.
    double root_separation() const { return std::min(total, 1e-8); }
    /// The solvers and orders for the modes, which must keep a double root within that separation.
    double mode_bodies() const { return std::min(bodies(), 1e-7); }
    /// The orders for the search alone. A root feels their truncation only in its square.
    double search_orders() const { return std::sqrt(root_separation()) / 3; }
};

}  // namespace gemsem
