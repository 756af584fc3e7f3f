#include "study/forecast.hpp"

#include "study/resources.hpp"
#include "study/single_run.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

std::vector<std::string> stage_names(const Case& problem) {
    std::vector<std::string> names;
    if (problem.harmonic) names.emplace_back("harmonic");
    if (problem.resonances) names.emplace_back("resonances");
    if (problem.gem) names.emplace_back("gem");
    if (problem.sem) names.emplace_back("sem");
    return names;
}

void add_run(const BuiltCase& built, Forecast& all) {
    const Case& problem = built.problem;
    const Cost cost = estimate_cost(problem);
    const auto raise = [](auto& largest, auto value) { largest = std::max(largest, value); };
    all.stages = stage_names(problem);
    all.si_units = problem.si_units;
    all.seconds += cost.seconds;
    raise(all.bodies, std::ssize(problem.bodies));
    raise(all.unknowns, cost.unknowns);
    raise(all.largest_order, cost.largest_order);
    raise(all.omega_max, cost.omega_max);
    raise(all.space_nodes, cost.space_nodes);
    raise(all.frequencies, cost.frequencies);
    raise(all.grid_points, std::ssize(problem.grid.x) * std::ssize(problem.grid.y));
    raise(all.memory_bytes, cost.bytes);
    if (all.refusal.empty()) all.refusal = MemoryBudget().refusal(cost);
    if (!all.warnings.empty()) return;
    all.warnings = case_warnings(built);
    all.warnings.insert(all.warnings.end(), cost.warnings.begin(), cost.warnings.end());
}

}  // namespace

Forecast forecast(const StudyPlan& plan) {
    Forecast all{.runs = plan.sweep.size()};
    for (Index run = 0; run < all.runs; ++run) {
        throw_if_interrupted();
        try {
            add_run(plan.build(run), all);
        } catch (const InputError& mistake) {
            if (plan.sweep.axes() == 0) throw;
            throw InputError("in the run " + plan.sweep.label(run) + ": " + mistake.what());
        }
    }
    return all;
}

}  // namespace gemsem
