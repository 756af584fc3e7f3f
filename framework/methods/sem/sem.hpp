// The `sem` stage: the singularity expansion, 2 Re sum a_j phi_j exp(-i omega_j t), and the branch cut.
#pragma once

#include "methods/data/survey.hpp"
#include "methods/resonances/resonances.hpp"
#include "methods/solution.hpp"

namespace gemsem {

/// Fills in the run's SEM results, and returns the solution for the snapshots.
Solution run_sem(Run& run, const Survey& survey, const ModeSet& modes);

}  // namespace gemsem
