// Bounds on the time that sound needs from a source, or from the initial data, to the places where results are wanted.
#pragma once

#include "model/grid.hpp"

namespace gemsem {

/// Where a wave starts: at a source, or anywhere in the rectangle that holds the data.
using Emitter = std::variant<PlaneWave, LineSource, Rectangle>;
Emitter emitter_of(const Source& source);

/// A plane wave's times count from its point `through`, and are negative upstream of it.
struct TravelTimes {
    double earliest = 0;   ///< nothing reaches a result sooner, however fast it crosses the bodies
    double scattered = 0;  ///< the same for what the bodies scatter
    double nearest = 0;    ///< straight to the nearest result or body
    double latest = 0;     ///< by then the wave has crossed the bodies once and reached every result
};

/// The probes that have times, and the grid if snapshots are taken. With neither, the bodies or the origin.
std::vector<Rectangle> result_regions(const Case& problem);

TravelTimes travel_times(const Case& problem, const Emitter& emitter, std::span<const Rectangle> results);

/// TravelTimes::earliest for one region, with the bodies in `hull`. For data it is TravelTimes::scattered, since their
/// free field is summed apart.
double earliest_arrival(const Emitter& emitter, const std::optional<Rectangle>& hull, const Rectangle& region,
                        double speed);

double distance_between(const Rectangle& a, const Rectangle& b);

constexpr Rectangle point_region(Point point) {
    return {{point.x, point.x}, {point.y, point.y}};
}

}  // namespace gemsem
