// Does the runs of a study that are not yet in its folder, sharing them among the ranks.
#pragma once

#include "methods/solve.hpp"
#include "study/sweep.hpp"
#include "study/team.hpp"
#include "support/exclusive.hpp"

namespace gemsem {

struct StudyPlan {
    const CaseFile& file;
    const Registry& registry;
    ParameterSweep sweep;

    BuiltCase build(Index run) const {
        const std::lock_guard lock(exclusive_mutex);
        return file.build(registry, sweep.values(run));
    }
};

/// What became of a run.
struct RunEnd {
    std::string folder;   ///< empty if it failed
    std::string failure;  ///< the cause
    bool reused = false;
};

/// Every rank calls it, and gets the ends of all runs. Rank 0 must hold `folder` as a ResultFolder. A run that fails
/// stops no other, but an interrupt or a fault of the disk throws.
std::vector<RunEnd> complete_runs(const StudyPlan& plan, const std::filesystem::path& folder, const Progress& progress,
                                  Team& team);

}  // namespace gemsem
