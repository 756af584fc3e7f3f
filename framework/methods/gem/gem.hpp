// The `gem` stage: the generalised eigenfunction expansion.
#pragma once

#include "methods/expansion.hpp"
#include "methods/gem/integrand.hpp"

namespace gemsem {

/// Fills in the run's GEM results, and returns the expansion for the snapshots.
Expansion run_gem(Run& run, Excitation& excitation);

}  // namespace gemsem
