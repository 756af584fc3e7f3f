// An outline in the body's frame, with lengths in units of the enclosing radius.
#pragma once

#include "enclosing_circle.hpp"
#include "gemsem/standing.hpp"

namespace gemsem::outline {

/// Where one segment ends and the next begins, or a tip.
struct Joint {
    Point point;
    double turn = 0;  ///< anticlockwise; pi at a tip
    /// The jump in curvature times the length of the shorter segment.
    double curvature_jump = 0;
    bool is_tip = false;
    bool is_curved = false;  ///< whether either segment is
    Point outward;           ///< the unit vector that halves the angle on the right
};

/// A point as a sum, so that it can lie closer to a joint than the rounding of the joint's coordinates.
struct Position {
    Point base;
    Point offset;

    Point rounded() const { return base + offset; }
    Point relative_to(Point origin) const { return (base - origin) + offset; }
};

struct Located {
    Position position;  ///< a point on the wall, to rounding, has been moved just outside
    bool is_inside = false;
};

/// A closed chain runs anticlockwise.
class Chain {
public:
    /// The segments must not cross, and the disc must hold them.
    Chain(std::vector<Segment> segments, bool closed, Disc disc);

    bool is_closed() const { return closed_; }
    /// In the coordinates of the pieces.
    const Disc& disc() const { return disc_; }
    std::span<const Segment> segments() const { return segments_; }
    /// Segment s runs from joint s to joint `end_joint(s)`.
    std::span<const Joint> joints() const { return joints_; }
    Index end_joint(Index segment) const { return (segment + 1) % std::ssize(joints_); }

    Located locate(Point point) const;

private:
    void find_joints();

    bool closed_;
    Disc disc_;
    std::vector<Segment> segments_;
    std::vector<Joint> joints_;
};

/// Throws std::invalid_argument, with a reason for the user, if the outline is not that of a body.
Chain make_chain(const BodyOutline& drawn);

/// See StandingBody::join_image. The ground and the new chain's disc are in the body's frame.
Chain join_image(const Chain& chain, const GroundLine& ground);

}  // namespace gemsem::outline
