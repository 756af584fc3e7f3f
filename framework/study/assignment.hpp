// The linear assignment problem, in which a row may also go without a column.
#pragma once

#include "gemsem/matrix.hpp"

namespace gemsem {

/// For each row its column, or -1, such that the sum of the costs is least. A row without a column costs `limit`,
/// so no pair that costs more is made.
std::vector<Index> assign(const RealMatrix& cost, double limit);

}  // namespace gemsem
