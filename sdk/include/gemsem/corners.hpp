// Optional interfaces of bodies whose walls have corners or free ends.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

/// A place where a contour's velocity or curvature jumps. The field is singular there.
struct Corner {
    double parameter = 0;  ///< s, in [0, 2 pi)
    /// The angle by which the tangent turns anticlockwise: positive at a convex corner, pi at the tip of a thin wall,
    /// and 0 where only the speed or the curvature jumps.
    double turn = 0;
};

/// Optional on a Body: its contours are continuous, but smooth only between their corners. At a corner,
/// Contour::velocity is that of the stretch that begins there.
///
/// A thin open wall is a contour without area. It runs from tip to tip over Contour::wall() = [0, pi] and comes back
/// the same way, so that point(2 pi - s) = point(s). Its corners are listed on both ways, and its tips are 0 and pi.
class ContourCorners {
public:
    static constexpr std::string_view id = "gemsem.contour-corners/1";

    /// Of Body::contours()[contour], in ascending order. The span lives as long as the body.
    virtual std::span<const Corner> corners(Index contour) const = 0;

protected:
    ~ContourCorners() = default;
};

/// Optional on a Solver whose unknowns give the total potential on the wall. Without it, the host integrates the near
/// field around the contours by the trapezoidal rule, which is accurate only on smooth ones.
class WallForce {
public:
    static constexpr std::string_view id = "gemsem.wall-force/1";

    /// Writes the matrix (2 x unknowns, zeroed) that takes x to the integral, over all that the ambient fluid wets, of
    /// its total potential times the normal that points into the body. The rows are x and y in the body's frame.
    virtual void wall_force(Complex k, ComplexView force) const = 0;

protected:
    ~WallForce() = default;
};

}  // namespace gemsem
