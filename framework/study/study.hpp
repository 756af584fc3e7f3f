// A case with a sweep: its runs, and the tables that compare them.
#pragma once

#include "gemsem/gemsem.hpp"
#include "study/study_runs.hpp"

namespace gemsem {

/// `source` is the case's own file, if it has one. Only rank 0 gets the outcome.
Outcome run_study(const StudyPlan& plan, const std::filesystem::path& source, const std::filesystem::path& folder,
                  const RunOptions& options, Team& team);

}  // namespace gemsem
