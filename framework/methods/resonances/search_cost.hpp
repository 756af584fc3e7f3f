// The work of the `resonances` stage, foreseen from the window and the steps on its two clusters.
#pragma once

#include "methods/step_costs.hpp"

namespace gemsem {

/// Of one thread.
struct SearchCost {
    double modes = 0;
    double seconds = 0;
    double bytes = 0;
};

/// The roots are sought on the coarse cluster, and polished on the fine one.
SearchCost foresee_search(const Case& problem, const StepCosts& coarse, const StepCosts& fine, Rehearsal& rehearsal);

}  // namespace gemsem
