// A body's walls as short stretches, each close to its chord, for questions of distance.
#pragma once

#include <optional>

#include "model/geometry.hpp"

namespace gemsem {

/// Relative to the radii of the bodies, a gap that counts as none.
inline constexpr double no_gap = 1e-9;

/// A point of a wall, and the value that a function takes there.
struct WallMinimum {
    Point point;
    double value = 0;
};

/// It is in the body's frame, and the body must outlive it. Every function is concurrent.
class WallTrace {
public:
    explicit WallTrace(const PlacedBody& placed);

    /// One point of each wall.
    std::span<const Point> starts() const { return starts_; }
    /// The least distance from the point; infinite without walls.
    WallMinimum nearest(Point point) const;
    /// The same to a few percent, and much faster.
    double rough_distance(Point point) const;
    /// About how far the point is from where the body's field is singular: at a corner or a tip, or half a radius of
    /// curvature behind a bend. Infinite if there is no such place.
    double singular_distance(Point point) const;
    /// The least of dot(up, point).
    WallMinimum lowest(Point up) const;
    /// A point of these walls within `gap` of the other's, whose frame has this placement in ours.
    std::optional<Point> contact(const WallTrace& other, const Placement& placement, double gap) const;

private:
    struct Stretch {
        const Contour* contour = nullptr;
        Interval range;
        Point from;
        Point to;
        double sag = 0;  ///< the wall stays this close to the chord

        static Stretch of(const Contour& contour, Interval range);
        std::pair<Stretch, Stretch> halves() const;
    };

    struct Singularity {
        Point point;       ///< on the wall
        double depth = 0;  ///< behind it
    };

    void add(const Stretch& stretch, int depth);
    template <class Bound, class Function>
    WallMinimum minimise(Bound bound, Function function) const;

    std::vector<Stretch> stretches_;
    std::vector<Point> starts_;
    std::vector<Singularity> singularities_;
};

/// A point for a message, to the digits that matter for a body of this size.
std::string describe_place(Point point, double size);

/// The placement of one body's frame in another's.
Placement relative_placement(const PlacedBody& body, const PlacedBody& frame);

inline Point placed_point(const Placement& placement, Point point) {
    return placement.centre + rotated(point, placement.rotation);
}

}  // namespace gemsem
