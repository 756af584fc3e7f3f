#pragma once

#include "gemsem/kernels.hpp"

namespace split_ring {

using namespace gemsem;

/// A complex matrix as a real one of twice the rows, for products with a real matrix on its right.
inline RealView interleaved(ComplexView a) {
    return {reinterpret_cast<double*>(a.data), 2 * a.rows, a.columns, 2 * a.stride};
}

/// result += a b
inline void add_mixed_product(ComplexView a, ConstRealView b, ComplexView result) {
    kernels::add_product(interleaved(a), b, interleaved(result));
}

}  // namespace split_ring
