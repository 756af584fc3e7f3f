// Of the modes of bodies and their images, only those with the ground's parity are modes of the half plane.
#pragma once

#include "methods/resonances/modes.hpp"

namespace gemsem {

/// Leaves each space its even modes for a hard ground and its odd ones for a soft, and drops those that have none. The
/// modes keep the norm of the whole plane. They are told apart at these points, which must be spread over the bodies.
void keep_modes_of_ground(const Cluster& cluster, const Ground& ground, std::span<const Point> points,
                          std::vector<Eigenspace>& spaces);

}  // namespace gemsem
