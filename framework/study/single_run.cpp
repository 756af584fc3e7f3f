#include "study/single_run.hpp"

#include "output/field_writer.hpp"
#include "output/finite.hpp"
#include "output/names.hpp"
#include "output/result_folder.hpp"
#include "output/write_run.hpp"
#include "report/report.hpp"
#include "study/resources.hpp"
#include "study/run_record.hpp"
#include "support/parallel.hpp"

namespace gemsem {

namespace fs = std::filesystem;

namespace {

/// The memory of a rank that helps with the frequencies. It fills no grid, but its waves must reach the grid's corners.
double helper_bytes(Case problem) {
    for (std::vector<double>* axis : {&problem.grid.x, &problem.grid.y}) {
        if (!axis->empty()) *axis = {axis->front(), axis->back()};
    }
    return estimate_cost(problem).bytes;
}

void require_memory(const Case& problem, Cost cost, const Team& team) {
    // In a study each rank is a team of its own, and the others are taken to have runs like this one.
    const double bytes_of_another = team.size() > 1 ? helper_bytes(problem) : cost.bytes;
    if (team.rank() > 0) cost.bytes = bytes_of_another;
    const std::string refusal = team.memory().refusal(cost, bytes_of_another);
    if (!refusal.empty()) throw InputError(refusal);
}

}  // namespace

std::vector<Warning> case_warnings(const BuiltCase& built) {
    std::vector<Warning> warnings;
    warnings.reserve(built.warnings.size());
    for (const std::string& message : built.warnings) warnings.push_back({"case", message});
    return warnings;
}

bool falls_short(const Case& problem, const Results& results) {
    return (problem.tolerance_stated && !results.tolerance_met) ||
           (results.resonances && !results.resonances->complete);
}

Results compute_run(const BuiltCase& built, SolveOptions options, Team& team) {
    const Case& problem = built.problem;
    options.on_cost = [&](const Cost& cost) {
        require_memory(problem, cost, team);
        if (options.on_start) options.on_start(cost.seconds);
    };
    team.require_same_job(built.resolved);
    if (team.size() > 1) options.ranks = &team;
    std::optional<FiniteFields> checked;
    if (options.fields != nullptr) options.fields = &checked.emplace(problem, *options.fields);

    Results results = solve(problem, options);
    if (team.rank() > 0) return {};
    require_finite(results, problem);
    const std::vector<Warning> first = case_warnings(built);
    results.warnings.insert(results.warnings.begin(), first.begin(), first.end());
    return results;
}

Results stage_run(const BuiltCase& built, SolveOptions options, Team& team, const fs::path& folder) {
    require_disk_space(built.problem, folder);
    FieldWriter fields(folder, built.problem);
    options.fields = &fields;
    Results results = compute_run(built, std::move(options), team);
    fields.finish(results);
    write_run(built, results, team.effort(), folder);
    return results;
}

Outcome run_single(const BuiltCase& built, const SolveOptions& options, Team& team, const fs::path& folder,
                   bool report) {
    if (team.rank() > 0) {
        compute_run(built, {}, team);
        return {};
    }
    std::vector<std::string> names = result_names(built);
    if (report) names.emplace_back(files::report);
    ResultFolder target(folder, names);
    Outcome outcome{.results = stage_run(built, options, team, target.staging())};
    outcome.falls_short = falls_short(built.problem, *outcome.results);
    outcome.si_units = built.problem.si_units;
    if (report) {
        if (options.progress) options.progress("drawing", 0);
        write_report(target.staging(), target.staging());
    }
    throw_if_interrupted();
    outcome.warnings = target.commit();
    discard_runs(folder, {});
    outcome.warnings.insert(outcome.warnings.begin(), outcome.results->warnings.begin(),
                            outcome.results->warnings.end());
    return outcome;
}

std::vector<Warning> redraw(const fs::path& folder) {
    if (!fs::is_directory(folder)) {
        throw InputError(folder.string() + " is no folder. Name one that `gemsem run` has written.");
    }
    ResultFolder target(folder, std::vector<std::string>{files::report});
    (holds_study(folder) ? write_study_report : write_report)(folder, target.staging());
    throw_if_interrupted();
    return target.commit([](const std::string& name) { return !name.starts_with("figures/"); });
}

}  // namespace gemsem
