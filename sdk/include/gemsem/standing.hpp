// A ground is a mirror. The host mirrors a body that is clear of it, but one that stands on it must join its image.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

/// The surface of the ground, in a body's frame.
struct GroundLine {
    Point point;
    Point up;              ///< the unit normal, which points into the fluid
    double tolerance = 0;  ///< a point of a wall within this distance of the line lies on it

    constexpr double height(Point p) const { return dot(p - point, up); }
    constexpr Point image(Point p) const { return p - (2 * height(p)) * up; }
};

/// Optional on a Body: lets it stand on the ground, with a side or with the end of a thin wall.
class StandingBody {
public:
    static constexpr std::string_view id = "gemsem.standing-body/1";

    /// The one body that this and its mirror image form, without the sides that lie on the ground. The host calls it
    /// for a body that touches the line and does not reach below it. The new body's placement is in this body's frame,
    /// and the caller deletes it before this one. Its solvers must offer WallForce (corners.hpp), and give by it the
    /// force on the part above the ground.
    ///
    /// Throws std::invalid_argument, with a reason for the user, if the two form no such body: where they meet at a
    /// single corner, for example, or shut in some fluid.
    virtual Body* join_image(const GroundLine& ground) const = 0;

protected:
    ~StandingBody() = default;
};

}  // namespace gemsem
