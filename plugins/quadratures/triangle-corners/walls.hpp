// The vertices of the mesh that lie on the contours.
#pragma once

#include <vector>

#include "gemsem/quadrature.hpp"

namespace gemsem::triangles {

constexpr double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

struct WallVertex {
    Point point;
    Point back;  ///< the chords to its neighbours on the contour
    Point ahead;
    Point normal;  ///< outward, of length 1

    /// Whether a step from here leads into the contour's polygon.
    bool leads_inside(Point step) const;
};

/// Those in the domain, at most `spacing` apart, and closer on sharp bends and where walls are close. Each corner is
/// one.
std::vector<WallVertex> wall_vertices(const SpaceProblem& problem, double spacing);

}  // namespace gemsem::triangles
