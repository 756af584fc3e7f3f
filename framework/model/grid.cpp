#include "model/grid.hpp"

#include <algorithm>

namespace gemsem {

std::vector<Point> grid_points(const Grid& grid) {
    std::vector<Point> points;
    points.reserve(grid.x.size() * grid.y.size());
    for (const double y : grid.y) {
        for (const double x : grid.x) points.push_back({x, y});
    }
    return points;
}

Rectangle grid_box(const Grid& grid) {
    return {{grid.x.front(), grid.x.back()}, {grid.y.front(), grid.y.back()}};
}

std::vector<Point> corners(const Rectangle& box) {
    return grid_points({{box.x.low, box.x.high}, {box.y.low, box.y.high}});
}

std::vector<Point> outermost_points(const Case& problem) {
    std::vector<Point> points = problem.probes.points;
    if (problem.snapshot_times.empty()) return points;
    for (const Point corner : corners(grid_box(problem.grid))) points.push_back(corner);
    return points;
}

std::vector<double> requested_times(const Case& problem) {
    std::vector<double> times = problem.probes.times;
    times.insert(times.end(), problem.snapshot_times.begin(), problem.snapshot_times.end());
    std::ranges::sort(times);
    return times;
}

double last_time(const Case& problem) {
    double last = 0;
    for (const double time : problem.probes.times) last = std::max(last, time);
    for (const double time : problem.snapshot_times) last = std::max(last, time);
    return last;
}

}  // namespace gemsem
