// The points and times at which a case asks for results.
#pragma once

#include "model/case.hpp"

namespace gemsem {

std::vector<Point> grid_points(const Grid& grid);
Rectangle grid_box(const Grid& grid);
std::vector<Point> corners(const Rectangle& box);

/// The probes, and the corners of the grid if snapshots are taken on it: no point of a time-domain result is farther
/// out.
std::vector<Point> outermost_points(const Case& problem);
/// The times of the probes and of the snapshots, ascending.
std::vector<double> requested_times(const Case& problem);

/// The last time of the probes and snapshots; 0 if there is none.
double last_time(const Case& problem);

}  // namespace gemsem
