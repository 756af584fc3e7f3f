#include "study/study.hpp"

#include <fmt/format.h>

#include "output/names.hpp"
#include "output/result_folder.hpp"
#include "output/study_tables.hpp"
#include "report/report.hpp"
#include "study/run_record.hpp"
#include "study/tracking.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

/// A mistake that spoils every run is the case's, and is refused before any computing.
BuiltCase first_valid_run(const StudyPlan& plan) {
    std::exception_ptr first_mistake;
    constexpr Index most_tries = 1000;
    const Index step = plan.sweep.size() / most_tries + 1;
    for (Index run = 0; run < plan.sweep.size(); run += step) {
        try {
            return plan.build(run);
        } catch (const InputError&) {
            if (!first_mistake) first_mistake = std::current_exception();
        } catch (const PluginError&) {
            if (!first_mistake) first_mistake = std::current_exception();
        }
    }
    std::rethrow_exception(first_mistake);
}

/// Gathers the runs' records, in order, into the study.
class Collector {
public:
    Collector(const ParameterSweep& sweep, const fs::path& folder, const std::string& title)
        : sweep_(sweep), tracker_(sweep), study_{folder, title, std::string(program_version()), sweep.names()} {}

    void add(const RunEnd& end) {
        const Index run = outcome_.runs++;
        StudyRun& row = study_.runs.emplace_back(StudyRun{.folder = end.folder, .message = end.failure});
        for (const ParameterValue& parameter : sweep_.values(run)) row.values.push_back(parameter.value);
        if (end.folder.empty()) {
            row.status = run_status::failed;
            outcome_.failures.push_back(sweep_.label(run) + ": " + end.failure);
            tracker_.add(run, {});
            return;
        }
        const std::optional<RunRecord> record = read_record(study_.folder / end.folder);
        if (!record) {
            throw std::runtime_error((study_.folder / end.folder).string() + " has gone. Run the study again.");
        }
        row.status = record->converged ? run_status::done : run_status::unconverged;
        row.headline = columns_ = record->headline;
        outcome_.reused += end.reused;
        outcome_.unconverged += !record->converged;
        falls_short_ = falls_short_ || record->falls_short;
        for (const Warning& warning : record->warnings) note(warning, run);
        tracker_.add(run, record->resonances);
    }

    StoredStudy study() const {
        StoredStudy whole = study_;
        whole.tracks = tracker_.tracks();
        for (StudyRun& row : whole.runs) {
            if (!row.headline.empty()) continue;
            for (const LabelledValue& column : columns_) row.headline.push_back({column.label, ""});
        }
        return whole;
    }

    /// Each kind of warning is given once, for the first run that has it.
    Outcome outcome() const {
        Outcome whole{.sweep = outcome_, .falls_short = falls_short_};
        whole.sweep->tracks = std::ssize(tracker_.tracks());
        for (const auto& [warning, runs] : warnings_) {
            const std::string others = runs.size() > 1 ? fmt::format(" and {} more", runs.size() - 1) : "";
            whole.warnings.push_back({warning.code, sweep_.label(*runs.begin()) + others + ": " + warning.message});
        }
        return whole;
    }

private:
    struct RepeatedWarning {
        Warning first;
        std::set<Index> runs;
    };

    void note(const Warning& warning, Index run) {
        for (RepeatedWarning& known : warnings_) {
            if (known.first.code != warning.code) continue;
            // Two of a kind in one run are about different things.
            if (known.runs.insert(run).second) return;
        }
        warnings_.push_back({warning, {run}});
    }

    const ParameterSweep& sweep_;
    Tracker tracker_;
    StoredStudy study_;
    SweepOutcome outcome_;
    bool falls_short_ = false;
    std::vector<LabelledValue> columns_;
    std::vector<RepeatedWarning> warnings_;
};

std::vector<std::string> study_names(const Case& sample, const RunOptions& options) {
    std::vector<std::string> names{files::summary, files::sweep};
    if (sample.resonances) names.emplace_back(files::tracks);
    if (options.report) names.emplace_back(files::report);
    return names;
}

}  // namespace

Outcome run_study(const StudyPlan& plan, const fs::path& source, const fs::path& folder, const RunOptions& options,
                  Team& team) {
    const BuiltCase sample = first_valid_run(plan);
    std::string job = sample.resolved;
    for (Index run = 0; team.size() > 1 && run < plan.sweep.size(); ++run) job += plan.sweep.label(run);
    team.require_same_job(job);
    if (team.rank() > 0) {
        complete_runs(plan, folder, {}, team);
        return {};
    }

    ResultFolder target(folder, study_names(sample.problem, options));
    // The case may be an earlier run's case.json with a sweep added, and a study stores no copy of it.
    target.release(source);
    for (const InputFile& input : sample.inputs) target.release(input.source);

    Collector collector(plan.sweep, folder, sample.problem.title);
    std::set<std::string> run_folders;
    for (const RunEnd& end : complete_runs(plan, folder, options.progress, team)) {
        collector.add(end);
        run_folders.insert(end.folder);
    }
    Outcome outcome = collector.outcome();
    if (std::ssize(outcome.sweep->failures) == plan.sweep.size() && fs::exists(folder / files::summary)) {
        throw std::runtime_error("every run failed, so the earlier results stay. " + outcome.sweep->failures.front());
    }

    StoredStudy study = collector.study();
    study.si_units = sample.problem.si_units;
    write_sweep(study, target.staging());
    if (sample.problem.resonances) write_tracks(study, target.staging());
    Effort effort = team.effort();
    effort.reused_runs = outcome.sweep->reused;
    write_study_summary(study, outcome.warnings, effort, target.staging());
    if (options.report) write_study_report(target.staging(), target.staging());
    throw_if_interrupted();
    for (Warning& warning : target.commit()) outcome.warnings.push_back(std::move(warning));
    discard_runs(folder, run_folders);
    return outcome;
}

}  // namespace gemsem
