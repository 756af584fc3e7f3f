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

/// The first few pairs of bodies whose walls meet, of which one lies in the other's material, or that stand too close
/// for a plugin without direct coupling.
std::vector<Clash> find_clashes(std::span<const PlacedBody> bodies);

/// To rounding. The opening of a ring is no wall.
bool is_on_wall(const PlacedBody& placed, Point point);

}  // namespace gemsem
