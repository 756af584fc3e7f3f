#include "support/finite.hpp"

#include "gemsem/detail/vector_clones.hpp"

namespace gemsem {
namespace {

/// Zero times a number is zero, unless the number is infinite or NaN. The loop has no branch, so it is vectorised.
GEMSEM_VECTOR_CLONES bool has_non_finite(const double* values, Index count) {
    int found = 0;
    for (Index i = 0; i < count; ++i) found |= static_cast<int>(values[i] * 0 != 0);
    return found != 0;
}

}  // namespace

bool all_finite(ConstComplexView values) {
    for (Index j = 0; j < values.columns; ++j) {
        if (has_non_finite(reinterpret_cast<const double*>(values.column(j).data()), 2 * values.rows)) return false;
    }
    return true;
}

}  // namespace gemsem
