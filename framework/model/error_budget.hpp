// The error budget: how the case's tolerance is shared among the sources of error. No other file scales the tolerance.
//
// Each member is an error in the potential, relative to the solution's peak, unless it says otherwise.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

namespace gemsem {

struct ErrorBudget {
    double total = 0;  ///< the case's tolerance

    // The GEM. Its four parts add up to 0.87 of the total at most, and the rest is a margin for the estimates.

    /// What the band leaves out of a spectrum that falls fast, where a digit more costs little.
    double band_aim() const { return 0.07 * total; }
    /// What it leaves out of one that falls slowly.
    double band_allowance() const { return 0.3 * total; }
    /// The truncation of the bodies' orders. The iterative solves and the interpolation are each allowed as much again.
    double gem_orders() const { return 0.04 * total; }
    double gem_space_quadrature() const { return 0.15 * total; }
    /// What a space quadrature is first asked for, relative to the integral of the modulus, which cancels in part.
    double first_space_rule() const { return gem_space_quadrature() / 4.5; }
    double gem_frequency_quadrature() const { return 0.3 * total; }
    /// On the damped path, these two take the place of the frequency quadrature: the field that wraps round from
    /// after the period, and the interpolation of the bodies' response.
    double wrap_around() const { return 0.05 * total; }
    double response_interpolation() const { return 0.2 * total; }
    /// The polynomials that stand for a signal.
    double signal_quadrature() const { return 0.01 * total; }
    /// Data or signals of this size cannot matter, even where a wall focuses them.
    double negligible() const { return total / 3000; }
    /// A quadrature node with data of this size is dropped. Such nodes are many, so it is smaller still.
    double negligible_at_node() const { return negligible() / 10; }
    /// Sums that are cheap to take further: the rules for waves of a known band, and the ends of the filter.
    double cheap_sums() const { return negligible() / 100; }
    /// The filter ends the band where it passes this share, which is small enough to leave its shape intact.
    double filter_cutoff() const { return std::min(band_aim(), 1e-2) / 10; }
    /// Data that reach a body by no more than this count as clear of it. It is part of the band's allowance.
    double wall_contact() const { return band_allowance() / 2; }
    /// Each piece of the rule that follows the data's own edges. There are about a hundred on a line.
    double edge_pieces() const { return gem_space_quadrature() / 100; }
    /// A jump or a kink that polynomials miss by less than this does not make the data rough.
    double smoothness_test() const { return 0.01 * total; }

    /// The budget for the band of data that the domain cuts off at this size: no band does better than that jump. Past
    /// a thousandth of the peak, the data's bulk would suffer too.
    ErrorBudget with_jump(double size) const { return {std::max(total, 10 * std::min(size, 1e-3))}; }
    /// The budget for data or a signal of which a filter leaves this share; nothing if the margins cover that.
    std::optional<ErrorBudget> before_filter(double share) const {
        if (!(share < 0.03)) return std::nullopt;
        return ErrorBudget{std::max(total * share, std::min(total, 1e-12))};
    }

    // The SEM has no estimate of its own truncation, but its integrals meet these.

    double sem_space_quadrature() const { return 0.5 * total; }
    /// For each panel of the branch cut.
    double branch_cut_panel() const { return 0.1 * total; }

    // The other stages.

    /// The bodies' solvers and orders, for a wave of height 1. Multiple scattering may magnify it some thirty times.
    double bodies() const { return total / 30; }
    /// How far the field on a resonance may differ from that of a much finer cluster.
    double resonant_response() const { return total / 2; }

    /// Relative to their size, roots closer than this are one, and each is found this well. Digits of a root are cheap,
    /// and a loose tolerance must not merge neighbours or split a double root.
    double root_separation() const { return std::min(total, 1e-8); }
    /// The solvers for the search, whose roots are polished afterwards. They must keep a double root together.
    static constexpr double search_bodies() { return 1e-7; }
    /// The solvers and orders for the modes, which must keep a double root within that separation.
    double mode_bodies() const { return std::min(bodies(), search_bodies()); }
    /// The orders for the search alone. A root feels their truncation only in its square.
    double search_orders() const { return std::sqrt(root_separation()) / 3; }
};

}  // namespace gemsem
