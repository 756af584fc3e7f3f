// The work of the `resonances` stage, foreseen from the window and the sizes of its two clusters.
#pragma once

#include "cluster/forecast.hpp"

namespace gemsem {

/// Of one thread.
struct SearchCost {
    double modes = 0;
    double seconds = 0;
    double bytes = 0;
};

/// The roots are sought on the coarse cluster, and polished on the fine one, whose solvers must have been asked.
SearchCost foresee_search(const Case& problem, const ClusterSize& coarse, const ClusterSize& fine);

}  // namespace gemsem
