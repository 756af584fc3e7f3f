// The error budget: how the case's tolerance is shared among the sources of error. No other file scales the tolerance.
//
// Each member is an error in the potential, relative to the solution's peak, unless it says otherwise.
#pragma once

#include <algorithm>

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
};

}  // namespace gemsem
