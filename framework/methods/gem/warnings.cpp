#include "methods/gem/warnings.hpp"

#include <fmt/core.h>

namespace gemsem {
namespace {

/// Names the reason why the spectrum has not died out at omega_max.
void explain_band(Run& run, const Excitation& excitation, const GemResults& results) {
    const double error = results.error_estimate.band_limit;
    const std::string reached =
        fmt::format("the cut at omega_max = {:.4g} leaves an error of about {:.1e}", results.omega_max, error);
    const std::optional<Survey>& survey = excitation.survey;
    if (survey && survey->at_walls > std::max(error / 10, run.problem.tolerance)) {
        run.warn(
            "wall-condition",
            fmt::format("The initial data reach a wall ({:.1e} of their peak) and break its condition, so their "
                        "spectrum falls slowly: {}, mostly at the walls. Move the data off the walls, or make them "
                        "meet the condition; a larger gem.omega_max helps only slowly.",
                        survey->at_walls, reached));
    } else if (survey && survey->at_edge > std::max(error / 2, run.problem.tolerance)) {
        return;  // the warning about the domain has said it
    } else if (survey && !survey->band.resolved) {
        run.warn("rough-data", fmt::format("The initial data are not smooth, or very fine for their extent: {}. Smooth "
                                           "them, or set a larger gem.omega_max.",
                                           reached));
    } else if (excitation.signal && !excitation.signal->band().resolved) {
        run.warn("rough-signal", fmt::format("The signal jumps, has a kink, is noisy or is very long: {}. "
                                             "Let it start and end smoothly, or set a larger gem.omega_max.",
                                             reached));
    } else {
        run.warn("band-limit",
                 fmt::format("The spectrum has not died out: {}. Raise gem.omega_max, or leave it out.", reached));
    }
}

std::string remedy(const Case& problem, const GemResults& results) {
    const ErrorEstimate& error = results.error_estimate;
    const double band = problem.gem->omega_max ? 0 : error.band_limit;
    const double largest = std::max({band, error.orders, error.space, error.frequency});
    if (largest == band) return "the band limit. See the warning before this one";
    if (largest == error.space) {
        return "the space quadrature. Leave gem.space_quadrature out, refine it, or smooth the data";
    }
    if (largest == error.frequency) {
        return "the frequency quadrature. Give gem.frequency_quadrature more points, or leave it out if it is a "
               "sampled rule";
    }
    return problem.gem->incident_orders ? "the orders. Leave gem.incident_orders out, or raise it"
                                        : "the orders. Move the bodies, or the line source, farther apart";
}

}  // namespace

void warn_about_gem(Run& run, const Excitation& excitation, const GemResults& results) {
    const Case& problem = run.problem;
    const double allowed = problem.gem->omega_max || results.error_estimate.total <= problem.tolerance ? 1 : 0.25;
    if (results.error_estimate.band_limit > allowed * problem.tolerance) explain_band(run, excitation, results);
    const std::vector<double> times = requested_times(problem);
    const double valid = results.alias_time.value_or(0) - excitation.delay(problem);
    if (results.alias_time && !times.empty() && times.back() > valid) {
        run.warn("alias-time",
                 fmt::format("The frequency rule '{}' repeats after t = {:.4g}, so the field after about t = {:.4g} is "
                             "wrong, and the case asks for t = {:.4g}. Give it more points, or leave "
                             "gem.frequency_quadrature out.",
                             problem.gem->frequency_quadrature.type, *results.alias_time, std::max(valid, 0.0),
                             times.back()));
    }
    if (!(results.error_estimate.total <= problem.tolerance)) {
        run.miss(fmt::format("The GEM's error is about {:.1e}, above the {}tolerance of {:.1e}. Most comes from {}.",
                             results.error_estimate.total, problem.tolerance_stated ? "" : "default ",
                             problem.tolerance, remedy(problem, results)));
    }
}

}  // namespace gemsem
