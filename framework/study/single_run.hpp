// One case, from its check against the machine to its files.
#pragma once

#include "gemsem/gemsem.hpp"
#include "methods/solve.hpp"
#include "study/team.hpp"

namespace gemsem {

std::vector<Warning> case_warnings(const BuiltCase& built);

/// As Outcome::falls_short. To miss the default tolerance is only a warning.
bool falls_short(const Case& problem, const Results& results);

/// Solves the case if it fits in memory, and lets nothing out that is not finite. The team shares the frequencies.
Results compute_run(const BuiltCase& built, SolveOptions options, Team& team);

/// The same, with all files but the report written to an existing folder.
Results stage_run(const BuiltCase& built, SolveOptions options, Team& team, const std::filesystem::path& folder);

/// The same as the folder's new results. Only rank 0 writes.
Outcome run_single(const BuiltCase& built, const SolveOptions& options, Team& team, const std::filesystem::path& folder,
                   bool report);

/// Replaces the report of the run or the study in the folder.
std::vector<Warning> redraw(const std::filesystem::path& folder);

}  // namespace gemsem
