// Frequencies in cycles per unit of time.
#pragma once

#include <cmath>

#include "gemsem/types.hpp"

namespace gemsem {

/// omega / (2 pi). Where omega was made from a round frequency, it is that again, and not 439.99999999999994.
inline double cycles(double omega) {
    constexpr int round_digits = 12;
    const double frequency = omega / (2 * pi);
    if (!std::isnormal(frequency)) return frequency;
    const double scale = std::pow(10.0, round_digits - std::ceil(std::log10(std::abs(frequency))));
    const double rounded = std::round(frequency * scale) / scale;
    return 2 * pi * rounded == omega ? rounded : frequency;
}

}  // namespace gemsem
