#include "methods/gem/gem.hpp"

#include "methods/gem/damped/damped_path.hpp"
#include "methods/gem/plan.hpp"
#include "methods/gem/real/real_path.hpp"
#include "methods/gem/warnings.hpp"

namespace gemsem {
namespace {

/// Where the bodies magnify the top of the band, it is widened by this factor, up to so many times.
constexpr double widening = 1.4;
constexpr int most_widenings = 3;

PartSolution attempt(Run& run, const GemPart& part) {
    run.report("frequencies", 0);
    PartSolution solved = part.path == GemPath::real ? solve_on_real_axis(run, part) : solve_on_damped_path(run, part);
    solved.results.omega_max = part.omega_max;
    ErrorEstimate& error = solved.results.error_estimate;
    error.total =
        error.orders + error.space + error.frequency + (is_band_limited(run.problem, part) ? 0 : error.band_limit);
    return solved;
}

/// Whether the band limit is what misses the tolerance, and a wider band could mend that.
bool worth_widening(const Case& problem, const GemPart& part, const PartSolution& solved) {
    const ErrorEstimate& error = solved.results.error_estimate;
    if (problem.gem->omega_max || part.band_too_costly) return false;
    if (error.total <= part.budget.total || error.band_limit < error.total / 2) return false;
    const double at_edge = part.data != nullptr ? part.data->at_edge : 0;
    const bool falls_fast = part.is_smooth() && std::max(solved.wall_contact_error, at_edge) < part.budget.total;
    return falls_fast || error.band_limit < std::pow(widening, most_widenings + 1) * part.budget.total;
}

/// The best of the attempts. Only that one's faults count.
PartSolution solve_part(Run& run, GemPart part) {
    const auto total = [](const PartSolution& solved) { return solved.results.error_estimate.total; };
    PartSolution best = attempt(run, part);
    for (int round = 0; round < most_widenings && worth_widening(run.problem, part, best); ++round) {
        part.omega_max *= widening;
        PartSolution wider = attempt(run, part);
        // Even at a kink the error falls like the band, so less than this means that the band is not the cause. An
        // attempt that is spoilt by something else, such as a pole at its edge, is followed by the next.
        const bool gains =
            wider.results.error_estimate.band_limit < best.results.error_estimate.band_limit / std::sqrt(widening);
        if (total(wider) < total(best) && (wider.poles_complete || !best.poles_complete)) best = std::move(wider);
        if (!gains) break;
    }
    return best;
}

/// The first part's spectrum stands for both: it is that of the data.
void add_part(const GemPart& part, const GemResults& own, GemResults& sum) {
    const std::string path = part.path == GemPath::real ? "real" : "damped";
    if (sum.path.empty()) {
        sum = own;
        sum.path = path;
        sum.peak = part.peak;
        return;
    }
    if (sum.path != path) sum.path = "both";
    for (const auto member : {&ErrorEstimate::band_limit, &ErrorEstimate::orders, &ErrorEstimate::space,
                              &ErrorEstimate::frequency, &ErrorEstimate::total}) {
        sum.error_estimate.*member += own.error_estimate.*member;
    }
    sum.omega_max = std::max(sum.omega_max, own.omega_max);
    sum.damping = std::max(sum.damping, own.damping);
    sum.body_orders.resize(std::max(sum.body_orders.size(), own.body_orders.size()));
    for (std::size_t b = 0; b < own.body_orders.size(); ++b) {
        sum.body_orders[b] = std::max(sum.body_orders[b], own.body_orders[b]);
    }
    sum.frequency_evaluations += own.frequency_evaluations;
    sum.subtracted_modes = std::max(sum.subtracted_modes, own.subtracted_modes);
    if (own.alias_time) sum.alias_time = std::min(*own.alias_time, sum.alias_time.value_or(*own.alias_time));
}

}  // namespace

Solution run_gem(Run& run, const Excitation& excitation) {
    const Case& problem = run.problem;
    const std::vector<GemPart> parts = plan_gem(problem, excitation);
    std::vector<PartSolution> solved;
    GemResults results;
    for (const GemPart& part : parts) add_part(part, solved.emplace_back(solve_part(run, part)).results, results);
    // With nothing to sum, any path gives zero.
    if (parts.empty()) results.path = problem.gem->path == GemPath::real ? "real" : "damped";
    warn_about_gem(run, parts, solved, results);

    std::vector<Expansion> terms;
    Solution::Validity validity{.peak = results.peak, .error = results.error_estimate.total};
    for (PartSolution& part : solved) {
        std::ranges::move(part.terms, std::back_inserter(terms));
        std::ranges::copy(part.coverage, std::back_inserter(validity.coverage));
        if (part.judged_in) validity.judged_in = part.judged_in;
    }
    for (const Signal& signal : excitation.silent_signals) validity.coverage.push_back(coverage_of(problem, signal));
    Solution solution(problem, std::move(terms), std::move(validity));
    results.traces = solution.at_probes();
    run.results.gem = std::move(results);
    return solution;
}

}  // namespace gemsem
