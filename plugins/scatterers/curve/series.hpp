// A smooth closed curve as a Fourier series z(s) = sum c_m exp(ims), with points written as complex numbers.
#pragma once

#include <array>
#include <vector>

#include "gemsem/types.hpp"

namespace curve {

using namespace gemsem;

inline Complex to_complex(Point p) {
    return {p.x, p.y};
}
inline Point to_point(Complex z) {
    return {z.real(), z.imag()};
}

/// c_m for m = -M..M, at m + M.
using Series = std::vector<Complex>;

/// z, z' and z'' at a parameter, which may be complex.
std::array<Complex, 3> evaluate(const Series& series, Complex s);

/// The same curve, traced anticlockwise.
Series anticlockwise(Series series);

/// The least and the largest |z'|.
Interval speed_range(const Series& series);

}  // namespace curve
