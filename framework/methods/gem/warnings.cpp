#include "methods/gem/warnings.hpp"

#include <fmt/format.h>

#include "methods/gem/real/real_timing.hpp"

namespace gemsem {
namespace {

/// A cause is named if it can account for this share of the error.
constexpr double telling_share = 0.1;

/// Names the reason why the spectrum has not died out at omega_max.
void explain_band(Run& run, const GemPart& part, const PartSolution& solved) {
    const double error = solved.results.error_estimate.band_limit;
    const double omega_max = solved.results.omega_max;
    const std::string reached =
        fmt::format("the cut at omega_max = {:.4g} leaves an error of about {:.1e}", omega_max, error);
    const bool is_filtered = Lowpass(run.problem).is_active();
    // The filter has died out at 1.6 times its frequency.
    const std::string filter = fmt::format(
        "{} gem.lowpass_frequency (to {:.3g}, say) for a filtered solution that meets "
        "the tolerance",
        is_filtered ? "lower" : "set", omega_max / (2 * pi * 1.6));
    const Survey* data = part.data;
    const bool is_smooth =
        data != nullptr ? data->band.smooth : std::ranges::all_of(part.signals, &Band::smooth, &Signal::band);
    if (data != nullptr && solved.wall_contact_error > std::max(telling_share * error, part.budget.band_allowance())) {
        const std::string remedy = part.path == GemPath::real
                                       ? fmt::format(
                                             "make them meet the condition, or {}. A larger gem.omega_max helps "
                                             "only slowly",
                                             filter)
                                       : "or loosen the tolerance: the damped path needs them clear of the bodies";
        run.warn(
            "wall-condition",
            fmt::format("The initial data reach a wall ({:.1e} of their peak) and break its condition, so their "
                        "spectrum falls slowly: {}, at the walls and where these focus it. Move the data off the "
                        "walls, {}.",
                        std::max(data->walls.size, part.path == GemPath::real ? 0 : data->in_bodies), reached, remedy));
    } else if (data != nullptr && !is_filtered &&
               data->at_edge > std::max(telling_share * error, run.problem.tolerance)) {
        return;  // the warning about the domain has said it
    } else if (!is_smooth && !is_filtered) {
        run.warn(data != nullptr ? "rough-data" : "rough-signal",
                 fmt::format("{}: {}. Either {}, smooth {}, or set a larger gem.omega_max.",
                             data != nullptr ? "The initial data have a jump, a kink or noise"
                                             : "The signal has a jump, a kink or noise",
                             reached, filter, data != nullptr ? "them" : "it"));
    } else if (part.band_too_costly || !part.is_smooth()) {
        run.warn("band-limit",
                 fmt::format("The whole band of the {} would take too long: {}. Set gem.omega_max to lift this limit, "
                             "or {}.",
                             data != nullptr ? "initial data" : "signal", reached, filter));
    } else {
        run.warn("band-limit",
                 fmt::format("The spectrum has not died out: {}. {}", reached,
                             run.problem.gem->omega_max
                                 ? "Raise gem.omega_max, or leave it out."
                                 : "Set a larger gem.omega_max, or keep `domain` tight around narrow data."));
    }
}

void warn_of_aliases(Run& run, const GemPart& part, const GemResults& results) {
    if (!results.alias_time) return;
    const double valid = *results.alias_time - real_timing(run.problem, part).delay;
    if (last_time(run.problem) <= valid || requested_times(run.problem).empty()) return;
    run.results.tolerance_met = false;
    run.warn("alias-time",
             fmt::format("The frequency rule '{}' repeats after t = {:.4g}, so the field after about t = {:.4g} is "
                         "wrong, and the case asks for t = {:.4g}. Give it more points, or leave "
                         "gem.frequency_quadrature out.",
                         run.problem.gem->frequency_quadrature.type, *results.alias_time, std::max(valid, 0.0),
                         last_time(run.problem)));
}

std::string largest_part(const Case& problem, const GemResults& results) {
    const GemStage& stage = *problem.gem;
    const ErrorEstimate& error = results.error_estimate;
    const double band = error.total - error.orders - error.space - error.frequency;
    const double largest = std::max({band, error.orders, error.space, error.frequency});
    if (largest == band) return "the band limit. See the warning before this one";
    if (largest == error.space) {
        return stage.space_quadrature_stated
                   ? "the space quadrature. Refine gem.space_quadrature, or leave it out"
                   : "the space quadrature. Smooth the data, or move their edges away from the walls";
    }
    if (largest == error.frequency) {
        return stage.frequency_quadrature_stated
                   ? "the frequency quadrature. Give gem.frequency_quadrature more points, or leave it out"
                   : "the sum over frequencies. Try the other gem.path, or a looser tolerance";
    }
    return stage.incident_orders ? "the orders. Leave gem.incident_orders out, or raise it"
                                 : "the bodies' orders or their solution. Move the bodies, or a line source, farther "
                                   "apart, or loosen the tolerance";
}

}  // namespace

void warn_about_gem(Run& run, std::span<const GemPart> parts, std::span<const PartSolution> solved,
                    const GemResults& results) {
    const Case& problem = run.problem;
    const bool is_met = results.error_estimate.total <= problem.tolerance;
    for (std::size_t p = 0; p < parts.size(); ++p) {
        // In a miss, the band is worth a word once it is well above what it aims at.
        const double allowed =
            is_met || is_band_limited(problem, parts[p]) ? problem.tolerance : 2 * parts[p].budget.band_aim();
        if (solved[p].results.error_estimate.band_limit > allowed) explain_band(run, parts[p], solved[p]);
        warn_of_aliases(run, parts[p], solved[p].results);
    }
    if (!std::ranges::all_of(solved, &PartSolution::poles_complete)) {
        run.miss(
            "The search for very sharp resonances could not confirm its count, so the GEM may lack one. Compare "
            "gem.initial_error with the tolerance, try gem.path = \"damped\", or change omega_max a little.");
    }
    if (is_met) return;
    // Two digits, rounded down, could show an error that equals the tolerance.
    const double digit = std::pow(10.0, std::floor(std::log10(results.error_estimate.total)) - 1);
    const double rounded_up = std::ceil(results.error_estimate.total / digit) * digit;
    run.miss(fmt::format("The GEM's error is about {:.1e}, above the {}tolerance of {:.1e}. Most comes from {}.",
                         rounded_up, problem.tolerance_stated ? "" : "default ", problem.tolerance,
                         largest_part(problem, results)));
}

}  // namespace gemsem
