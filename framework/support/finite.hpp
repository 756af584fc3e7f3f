// Whether numbers are neither infinite nor NaN.
#pragma once

#include "gemsem/types.hpp"

namespace gemsem {

inline bool is_finite(Complex value) {
    return std::isfinite(value.real()) && std::isfinite(value.imag());
}

bool all_finite(ConstComplexView values);

}  // namespace gemsem
