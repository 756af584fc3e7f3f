// Cuts a contour at its corners and vertical tangents, into arcs that are graphs y(x).
#pragma once

#include <limits>
#include <vector>

#include "gemsem/corners.hpp"

namespace gemsem::panels {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// The size of the numbers in an interval, which sets their rounding.
inline double magnitude(Interval range) {
    return std::max(std::abs(range.low), std::abs(range.high));
}

/// A part of a contour from one corner or vertical tangent to the next.
class Arc {
public:
    /// Between two values of the contour's parameter.
    Arc(const Contour& contour, double from, double to);

    Interval x() const { return x_; }
    /// Beyond an end, that end's height.
    double y(double x) const;

private:
    const Contour* contour_;
    double left_;  ///< the parameter at x_.low
    double right_;
    Interval x_;
};

/// A vertical straight stretch of a contour, which is no graph.
struct Upright {
    double x = 0;
    Interval y;
};

struct Outline {
    std::vector<Arc> arcs;
    std::vector<Upright> uprights;
    std::vector<double> crossings;  ///< the x at which the contour crosses either of two heights
};

Outline cut_into_arcs(const Contour& contour, std::span<const Corner> corners, Interval heights);

/// The x at which two arcs cross.
std::vector<double> crossings(const Arc& one, const Arc& other);

}  // namespace gemsem::panels
