// The Fourier series of a curve that a case gives.
#pragma once

#include <functional>
#include <optional>

#include "series.hpp"

namespace curve {

/// Nothing if the function is not smooth and periodic.
std::optional<Series> series_of_function(const std::function<Point(double)>& position);

/// The curve through the points, in their order, to within their rounding. No two neighbours may be equal.
Series series_through_points(std::span<const Point> points);

}  // namespace curve
