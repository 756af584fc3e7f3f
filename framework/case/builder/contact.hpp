// Whether things meet that must stay apart.
#pragma once

#include <string>
#include <vector>

#include "model/geometry.hpp"

namespace gemsem {

struct Clash {
    Index body = 0;       ///< the later of the two
    std::string message;  ///< names both
};

/// The first few pairs of bodies that overlap or touch, or whose enclosing circles do.
std::vector<Clash> find_clashes(std::span<const PlacedBody> bodies);

/// To rounding. The opening of a ring is no wall.
bool is_on_wall(const PlacedBody& placed, Point point);

}  // namespace gemsem
