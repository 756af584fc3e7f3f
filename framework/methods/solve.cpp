#include "methods/solve.hpp"

#include <fmt/format.h>

#include <chrono>

#include "methods/data/data_samples.hpp"
#include "methods/gem/gem.hpp"
#include "methods/half_plane.hpp"
#include "methods/harmonic/harmonic.hpp"
#include "methods/sem/sem.hpp"
#include "methods/snapshots.hpp"
#include "model/error_budget.hpp"

namespace gemsem {
namespace {

template <class Work>
void timed(Run& run, const char* stage, Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    run.results.timings.push_back(
        {stage, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()});
}

void warn_of_solid_probes(Run& run) {
    std::string list;
    Index count = 0;
    const std::vector<Location> locations = locate_all(run.problem, run.problem.probes.points);
    for (std::size_t i = 0; i < locations.size(); ++i) {
        const Point point = run.problem.probes.points[i];
        const Location& location = locations[i];
        if (location.material.kind != Material::Kind::solid || ++count > 5) continue;
        list += fmt::format("{}({:.6g}, {:.6g}) in {}", list.empty() ? "" : "; ", point.x, point.y,
                            run.problem.bodies[location.body].name);
    }
    if (count == 0) return;
    run.warn("probe-in-solid", fmt::format("Probes inside a solid have empty values: {}{}. Move them into the fluid.",
                                           list, count > 5 ? fmt::format("; and {} more", count - 5) : ""));
}

Results solve_whole_plane(const Case& problem, const SolveOptions& options) {
    Run run(problem, options);
    Results& results = run.results;
    results.probe_points = problem.probes.points;
    results.probe_times = problem.probes.times;
    warn_of_solid_probes(run);

    Excitation excitation;
    if (problem.gem || problem.sem) timed(run, "data", [&] { excitation = survey_excitation(problem); });
    if (options.on_cost) options.on_cost(estimate_cost(problem, excitation));
    if (run.sink() != nullptr) run.sink()->grid(problem.grid.x, problem.grid.y, problem.snapshot_times);
    for (Warning& warning : excitation.warnings(problem)) results.warnings.push_back(std::move(warning));
    if (problem.harmonic) timed(run, "harmonic", [&] { results.harmonic = run_harmonic(run); });

    ModeSet modes;
    std::optional<Solution> gem;
    std::optional<Solution> sem;
    if (problem.resonances) {
        const double data_wavenumber =
            problem.sem ? excitation.survey->wavenumber_at_walls(ErrorBudget{problem.tolerance}.bodies()) : 0;
        timed(run, "resonances", [&] { modes = run_resonances(run, data_wavenumber); });
    }
    if (problem.gem) timed(run, "gem", [&] { gem.emplace(run_gem(run, excitation)); });
    if (problem.sem) timed(run, "sem", [&] { sem.emplace(run_sem(run, *excitation.survey, modes)); });
    if (gem && sem && !problem.probes.points.empty()) {
        results.probe_difference = largest_differences(results.gem->traces.potential, results.sem->traces.potential);
    }
    if ((gem || sem) && !problem.snapshot_times.empty()) {
        timed(run, "snapshots", [&] { take_snapshots(run, gem ? &*gem : nullptr, sem ? &*sem : nullptr); });
    }
    if (gem && options.solution != nullptr) *options.solution = std::make_shared<Solution>(std::move(*gem));
    return std::move(run.results);
}

}  // namespace

Results solve(const Case& problem, const SolveOptions& options) {
    return problem.ground ? solve_above_ground(problem, options, solve_whole_plane)
                          : solve_whole_plane(problem, options);
}

}  // namespace gemsem
