// The points of the walls towards which a space quadrature must refine: sharp bends, corners and tips.
#pragma once

#include "gemsem/corners.hpp"
#include "methods/data/survey.hpp"

namespace gemsem {

/// The field varies as a plane wave of the wavenumber resolution / (distance + depth) does.
struct SingularPoint {
    Point point;
    double depth = 0;
    double resolution = 0;

    double wavenumber(Point at) const { return resolution / (length(at - point) + depth); }
};

/// A body's contour, with the corners that a quadrature is told of.
struct CorneredContour {
    PlacedContour contour;
    std::vector<Corner> corners;
    const PlacedBody* body = nullptr;
};

/// With `singular_wall_ends`, the ends of a wall that covers only part of its contour count as corners.
std::vector<CorneredContour> cornered_contours(const PlacedBody& placed, bool singular_wall_ends);

/// For an integrand that otherwise varies with this wavenumber, and this relative error. A corner where the data are
/// negligible is left out.
std::vector<SingularPoint> singular_points(const Case& problem, const Survey& survey, const CorneredContour& wall,
                                           double wavenumber, double tolerance);

}  // namespace gemsem
