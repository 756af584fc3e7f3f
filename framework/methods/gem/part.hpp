// The field is the sum of two parts, that of the initial data and that of the signals. Each has a band, a path and an
// error estimate of its own, so that neither can hide the other's error.
#pragma once

#include "methods/data/excitation.hpp"
#include "methods/solution.hpp"
#include "model/error_budget.hpp"

namespace gemsem {

struct GemPart {
    const Survey* data = nullptr;     ///< either these,
    std::span<const Signal> signals;  ///< or these
    double peak = 0;                  ///< of the whole solution: the scale of every relative error
    double height = 0;                ///< the largest that this part's own incident field gets
    ErrorBudget budget;               ///< its share of the tolerance

    GemPath path = GemPath::real;
    double omega_max = 0;
    bool band_too_costly = false;  ///< whether the band that the tolerance needs is known, but would take too long

    /// The tolerance of the bodies, which is stated for a wave of height 1.
    double body_tolerance() const;
    /// The bodies' share of the estimate. The interpolation and the iterative solves are each allowed as much as the
    /// orders.
    double orders_error(const Cluster& cluster) const {
        return (cluster.error + 2 * cluster.tolerance) * height / peak;
    }
    /// Data that the domain cuts off have a jump there, half of which no band gives back. A filter smooths it.
    double edge_error(const Case& problem) const;
    std::vector<Source> sources() const;
    /// The most that the frequencies in this range add to the incident field. The range may be open above.
    double content(const Case& problem, Interval omegas) const;
    /// What a cut at this frequency leaves out of the incident field, relative to the peak.
    double left_out(const Case& problem, double omega) const;
    /// Whether the part is free of jumps, kinks and noise, and its spectrum is known to the tolerance.
    bool is_smooth() const;
    /// Whether the case gives settings that only the real axis has.
    static bool has_real_settings(const GemStage& stage) {
        return stage.incident_orders || stage.space_quadrature_stated || stage.frequency_quadrature_stated;
    }
};

/// Whether the tolerance refers to the solution as cut off at the case's omega_max.
inline bool is_band_limited(const Case& problem, const GemPart& part) {
    return problem.gem->omega_max && part.path == GemPath::real;
}

/// A signal's field holds for as long as its faded form is the true one.
Coverage coverage_of(const Case& problem, const Signal& signal);

/// One part at one band limit.
struct PartSolution {
    std::vector<Expansion> terms;
    GemResults results;  ///< without the traces; the estimate has no total yet
    std::vector<Coverage> coverage;
    std::optional<Rectangle> judged_in;
    double wall_contact_error = 0;  ///< the share of the band limit that comes from data on the walls
    bool poles_complete = true;     ///< whether the search for sharp resonances confirmed its count
};

}  // namespace gemsem
