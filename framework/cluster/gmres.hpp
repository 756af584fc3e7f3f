#pragma once

#include <functional>
#include <optional>

#include "gemsem/matrix.hpp"

namespace gemsem {

/// Solves A x = b for one column by GMRES, until the residual is below `tolerance` times |b|.
/// Gives nothing if `most_steps` do not get there.
std::optional<ComplexMatrix> gmres(const std::function<ComplexMatrix(ConstComplexView)>& apply, ConstComplexView b,
                                   double tolerance, Index most_steps);

}  // namespace gemsem
