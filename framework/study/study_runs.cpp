#include "study/study_runs.hpp"

#include <fmt/format.h>

#include <random>

#include "output/describe.hpp"
#include "output/names.hpp"
#include "output/result_folder.hpp"
#include "study/fingerprint.hpp"
#include "study/run_record.hpp"
#include "study/single_run.hpp"
#include "support/packing.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

fs::path claims_in(const fs::path& folder) {
    return ResultFolder::staging_in(folder) / "claims";
}

/// One rank's part. It starts on a block of consecutive runs, so that each has a neighbour to start from, and then
/// takes runs from the far ends of the others' blocks, so that all finish together.
class Worker {
public:
    Worker(const StudyPlan& plan, const fs::path& folder, const Progress& progress, const Team& team)
        : plan_(plan), folder_(folder), progress_(progress), team_(team) {}

    std::map<Index, RunEnd> work() {
        const auto block_start = [&](Index rank) { return plan_.sweep.size() * rank / team_.size(); };
        const int own = team_.rank();
        for (Index run = block_start(own); run < block_start(own + 1); ++run) attempt(run);
        for (int step = 1; step < team_.size(); ++step) {
            const int other = (own + step) % team_.size();
            for (Index run = block_start(other + 1) - 1; run >= block_start(other); --run) attempt(run);
        }
        return ends_;
    }

private:
    fs::path scratch(Index run) const { return claims_in(folder_) / std::to_string(run); }

    void attempt(Index run) {
        throw_if_interrupted();
        // This claims the run: only one process can make a folder, on a network's file system too.
        if (!fs::create_directory(scratch(run))) return;
        try {
            ends_[run] = complete(run);
            latest_ = run;
        } catch (const Interrupted&) {
            throw;
        } catch (const std::system_error&) {
            throw;
        } catch (const std::exception& error) {
            ends_[run] = {.failure = error.what()};
        }
    }

    RunEnd complete(Index run) {
        const BuiltCase built = plan_.build(run);
        const std::string fingerprint = fingerprints_.of(built, plan_.sweep.identity(run) + salt_);
        // With the fingerprint in its name, a changed run never takes the place of an earlier study's.
        const std::string name = plan_.sweep.label(run) + "-" + fingerprint.substr(0, 8);
        const fs::path place = folder_ / name;
        const std::optional<RunRecord> found = read_record(place);
        if (found && found->fingerprint == fingerprint && is_intact(place)) return {.folder = name, .reused = true};

        const bool repair = fs::exists(place);
        compute(run, built, {name, fingerprint}, repair ? place : scratch(run) / name);
        if (!repair) fs::rename(scratch(run) / name, place);
        return {.folder = name};
    }

    void compute(Index run, const BuiltCase& built, RunRecord record, const fs::path& place) const {
        ResultFolder target(place, result_names(built));
        Team alone(nullptr, team_.memory().for_at_most(plan_.sweep.size()));
        Results results =
            stage_run(built, {.progress = progress(run), .guesses = guesses(run)}, alone, target.staging());
        record.converged = results.converged();
        record.falls_short = falls_short(built.problem, results);
        record.headline = headline_results(results);
        record.warnings = results.warnings;
        if (results.resonances) record.resonances = std::move(results.resonances->found);
        write_record(record, target.staging());
        target.commit();
    }

    std::vector<Resonance> guesses(Index run) const {
        std::vector<Index> nearest;
        for (const Index axis : plan_.sweep.axes_behind(run)) nearest.push_back(run - plan_.sweep.stride(axis));
        nearest.push_back(latest_);
        for (const Index other : nearest) {
            const auto end = ends_.find(other);
            if (end == ends_.end() || end->second.folder.empty()) continue;
            if (auto record = read_record(folder_ / end->second.folder)) return std::move(record->resonances);
        }
        return {};
    }

    Progress progress(Index run) const {
        if (!progress_) return {};
        const Index runs = plan_.sweep.size();
        const double done = std::min(1.0, static_cast<double>(ends_.size()) * team_.size() / runs);
        return [this, run, runs, done](std::string_view work, double /*share*/) {
            progress_(fmt::format("run {} of {}: {}", run + 1, runs, work), done);
        };
    }

    const StudyPlan& plan_;
    const fs::path& folder_;
    const Progress& progress_;
    const Team& team_;
    Fingerprints fingerprints_;
    /// Nothing tells whether a caller's function is still the same, so a run that has one is never reused.
    std::string salt_ = plan_.file.has_functions() ? std::to_string(std::random_device()()) : "";
    std::map<Index, RunEnd> ends_;
    Index latest_ = -1;
};

std::vector<RunEnd> gather(const std::map<Index, RunEnd>& mine, Index runs, Team& team) {
    Packer packer;
    for (const auto& [run, end] : mine) {
        packer.number(run);
        packer.text(end.folder);
        packer.text(end.failure);
        packer.number(end.reused);
    }
    std::vector<RunEnd> all(runs);
    for (const std::vector<double>& part : team.share(packer.values())) {
        for (Unpacker packed(part); !packed.empty();) {
            RunEnd& end = all[packed.whole(runs - 1)];
            end = {packed.text(), packed.text(), packed.number() != 0};
        }
    }
    return all;
}

}  // namespace

std::vector<RunEnd> complete_runs(const StudyPlan& plan, const fs::path& folder, const Progress& progress, Team& team) {
    const fs::path claims = claims_in(folder);
    if (team.rank() == 0) fs::create_directory(claims);
    team.share({});
    if (!fs::exists(claims)) {
        throw InputError(fmt::format("rank {} does not see rank 0's folder {}. Choose one on a shared file system.",
                                     team.rank(), folder.string()));
    }
    std::vector<RunEnd> ends = gather(Worker(plan, folder, progress, team).work(), plan.sweep.size(), team);
    if (team.rank() == 0) fs::remove_all(claims);
    return ends;
}

}  // namespace gemsem
