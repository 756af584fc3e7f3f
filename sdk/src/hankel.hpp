#pragma once

#include <array>

#include "gemsem/types.hpp"

namespace gemsem::detail {

/// H_0 and H_1 of the first kind, for Im z >= 0, where they do not grow. They are multiplied by exp(lift), which
/// keeps them from underflowing; it must be 0 for |z| <= 2.
std::array<Complex, 2> upper_hankel(Complex z, double lift = 0);

}  // namespace gemsem::detail
