// The `gem` stage: the generalised eigenfunction expansion.
#pragma once

#include "methods/data/excitation.hpp"
#include "methods/solution.hpp"

namespace gemsem {

/// Fills in the run's GEM results, and returns the solution for the snapshots.
Solution run_gem(Run& run, const Excitation& excitation);

}  // namespace gemsem
