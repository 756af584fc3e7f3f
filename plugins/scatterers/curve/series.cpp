#include "series.hpp"

#include <algorithm>
#include <limits>

namespace curve {

std::array<Complex, 3> evaluate(const Series& series, Complex s) {
    const Index modes = std::ssize(series) / 2;
    const Complex up = std::exp(imaginary_unit * s);
    const Complex down = 1.0 / up;
    std::array<Complex, 3> sum{series[modes]};
    Complex rising = 1;
    Complex falling = 1;
    for (Index m = 1; m <= modes; ++m) {
        const Complex ahead = series[modes + m] * (rising *= up);
        const Complex behind = series[modes - m] * (falling *= down);
        const auto order = static_cast<double>(m);
        sum[0] += ahead + behind;
        sum[1] += Complex(0, order) * (ahead - behind);
        sum[2] -= order * order * (ahead + behind);
    }
    return sum;
}

Series anticlockwise(Series series) {
    const Index modes = std::ssize(series) / 2;
    double area = 0;
    for (Index m = -modes; m <= modes; ++m) area += m * std::norm(series[m + modes]);
    if (area < 0) std::ranges::reverse(series);
    return series;
}

Interval speed_range(const Series& series) {
    constexpr int samples = 256;
    Interval range{std::numeric_limits<double>::infinity(), 0};
    for (int j = 0; j < samples; ++j) {
        const double speed = std::abs(evaluate(series, 2 * pi * j / samples)[1]);
        range = {std::min(range.low, speed), std::max(range.high, speed)};
    }
    return range;
}

}  // namespace curve
