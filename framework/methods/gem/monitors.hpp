// Monitors: points that stand for all others when the sum over frequencies is judged.
#pragma once

#include "methods/gem/part.hpp"

namespace gemsem {

/// Over the data, over the snapshots, and on both sides of the walls, where resonances are strongest. None lies in a
/// solid or within a radian of a line source. The walls of at most `most_bodies` are watched.
std::vector<Point> monitor_points(const Case& problem, const GemPart& part, Index most_bodies);

/// The least rectangle around the bodies, the data and the results, widened by half on each side.
Rectangle monitored_region(const Case& problem, const GemPart& part);

}  // namespace gemsem
