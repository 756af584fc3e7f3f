#pragma once

#include <array>

#include "gemsem/types.hpp"

namespace gemsem::detail {

/// H_0 and H_1 of the first kind, for Im z >= 0, where they do not grow.
std::array<Complex, 2> upper_hankel(Complex z);

}  // namespace gemsem::detail
