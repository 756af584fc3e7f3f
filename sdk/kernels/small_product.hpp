// Products of matrices that fit in the cache. A general product first copies its operands into a better order,
// which at these sizes takes longer than the arithmetic.
#pragma once

#include "gemsem/types.hpp"

namespace gemsem {

/// c += sign a b
void add_small_product(double sign, ConstComplexView a, ConstComplexView b, ComplexView c);
void add_small_product(double sign, ConstRealView a, ConstRealView b, RealView c);

}  // namespace gemsem
