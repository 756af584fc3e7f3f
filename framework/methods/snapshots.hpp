// Solutions on the grid.
#pragma once

#include "methods/solution.hpp"

namespace gemsem {

/// Sends the snapshots of either or both to the sink, and records how far the two differ.
void take_snapshots(Run& run, const Solution* gem, const Solution* sem);

/// For each column, the largest difference between the entries that are not NaN.
std::vector<double> largest_differences(ConstRealView a, ConstRealView b);

}  // namespace gemsem
