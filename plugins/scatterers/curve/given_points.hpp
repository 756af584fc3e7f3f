// The points of a curve as a case gives them: what is read, refused and warned of.
#pragma once

#include "gemsem/scatterer.hpp"
#include "series.hpp"

namespace curve {

struct GivenPoints {
    std::vector<Point> points;   ///< without repeats
    std::vector<Index> corners;  ///< ascending indices of points
};

/// From the parameters "points" and "corners". Refuses a plain corner that is not listed.
GivenPoints read_points(const Arguments& arguments);

/// Warns if the curve through the points is far from their polygon, for then they may have been meant as its vertices.
/// `origin` is where the points' own origin lies in the body's frame.
void warn_of_departure(const Body& body, Point origin, std::span<const Point> points);

}  // namespace curve
