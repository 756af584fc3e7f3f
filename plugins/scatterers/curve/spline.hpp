// A curve through points that has corners.
#pragma once

#include "gemsem/outline.hpp"

namespace curve {

using namespace gemsem;

/// The closed curve that is a cubic spline from each corner to the next. `corners` are ascending indices of points,
/// and there is at least one. No two neighbouring points may be equal.
std::vector<Piece> spline_pieces(std::span<const Point> points, std::span<const Index> corners);

}  // namespace curve
