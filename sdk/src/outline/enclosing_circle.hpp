// The circle in which the host expands the waves about a body.
#pragma once

#include "segment.hpp"

namespace gemsem::outline {

struct Disc {
    Point centre;
    double radius = 0;
};

double farthest_distance(std::span<const Segment> segments, Point centre);

/// It holds all the segments and touches them, and is the least such disc to within about a thousandth.
Disc enclosing_disc(std::span<const Segment> segments);

}  // namespace gemsem::outline
