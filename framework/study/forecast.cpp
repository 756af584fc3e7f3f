#include "study/forecast.hpp"

#include "study/resources.hpp"
#include "study/single_run.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// The start of the program, with its plugins.
constexpr double start_seconds = 0.04;
/// The processor time for the rehearsals, and the runs of a sweep that share it.
constexpr double rehearsal_seconds = 4;
constexpr Index most_rehearsed_runs = 3;

std::vector<std::string> stage_names(const Case& problem) {
    std::vector<std::string> names;
    if (problem.harmonic) names.emplace_back("harmonic");
    if (problem.resonances) names.emplace_back("resonances");
    if (problem.gem) names.emplace_back("gem");
    if (problem.sem) names.emplace_back("sem");
    return names;
}

/// The modelled times of all runs are corrected as those of the rehearsed ones had to be.
struct Seconds {
    double modelled = 0;
    double modelled_of_rehearsed = 0;
    double rehearsed = 0;

    double corrected() const { return rehearsed > 0 ? modelled * rehearsed / modelled_of_rehearsed : modelled; }
};

/// The memory is always the model's, so that `check` and `run` refuse the same cases.
void add_run(const BuiltCase& built, double time_to_rehearse, Seconds& seconds, Forecast& all) {
    const Case& problem = built.problem;
    const Cost modelled = estimate_cost(problem);
    if (all.refusal.empty()) all.refusal = MemoryBudget().refusal(modelled);
    const bool is_rehearsed = time_to_rehearse > 0 && all.refusal.empty();
    const Cost cost = is_rehearsed ? rehearse_cost(problem, time_to_rehearse) : modelled;
    seconds.modelled += modelled.seconds;
    if (is_rehearsed) {
        seconds.modelled_of_rehearsed += modelled.seconds;
        seconds.rehearsed += cost.seconds;
    }
    const auto raise = [](auto& largest, auto value) { largest = std::max(largest, value); };
    all.stages = stage_names(problem);
    all.si_units = problem.si_units;
    raise(all.bodies, std::ssize(problem.bodies));
    raise(all.unknowns, cost.unknowns);
    raise(all.largest_order, cost.largest_order);
    raise(all.omega_max, cost.omega_max);
    raise(all.space_nodes, cost.space_nodes);
    raise(all.frequencies, cost.frequencies);
    raise(all.grid_points, std::ssize(problem.grid.x) * std::ssize(problem.grid.y));
    raise(all.memory_bytes, modelled.bytes);
    if (!all.warnings.empty()) return;
    all.warnings = case_warnings(built);
    all.warnings.insert(all.warnings.end(), cost.warnings.begin(), cost.warnings.end());
}

}  // namespace

Forecast forecast(const StudyPlan& plan) {
    Forecast all{.runs = plan.sweep.size()};
    const Index rehearsed_runs = std::min(all.runs, most_rehearsed_runs);
    const Index stride = (all.runs + rehearsed_runs - 1) / rehearsed_runs;
    Seconds seconds;
    for (Index run = 0; run < all.runs; ++run) {
        throw_if_interrupted();
        try {
            const double share = run % stride == stride / 2 ? 1 / static_cast<double>(rehearsed_runs) : 0;
            add_run(plan.build(run), share * rehearsal_seconds, seconds, all);
        } catch (const InputError& mistake) {
            if (plan.sweep.axes() == 0) throw;
            throw InputError("in the run " + plan.sweep.label(run) + ": " + mistake.what());
        }
    }
    all.seconds = start_seconds + seconds.corrected();
    return all;
}

}  // namespace gemsem
