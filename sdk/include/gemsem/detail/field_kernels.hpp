// The inner loop of the host's fields on many points. It is no part of the SDK's stable interface.
#pragma once

#include "gemsem/types.hpp"

#pragma GCC visibility push(default)
namespace gemsem::kernels {

/// Sums a tensor product of two bases, each given with a row per point:
/// values(i, f) = the sum over j and c of first(i, j) second(i, c) coefficients(j + c first.columns, f).
void sum_tensor_product(ConstRealView first, ConstRealView second, ConstRealView coefficients, RealView values);

}  // namespace gemsem::kernels
#pragma GCC visibility pop
