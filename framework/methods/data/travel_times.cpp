#include "methods/data/travel_times.hpp"

#include <limits>

namespace gemsem {
namespace {

double widest_distance(const Rectangle& a, const Rectangle& b) {
    const auto across = [](Interval p, Interval q) { return std::max(p.high - q.low, q.high - p.low); };
    return std::hypot(across(a.x, b.x), across(a.y, b.y));
}

/// The shortest and the longest straight way to a region.
Interval distances(const Emitter& emitter, const Rectangle& region) {
    if (const auto* plane = std::get_if<PlaneWave>(&emitter)) {
        const Point direction = polar_point(1, plane->direction);
        const double middle = dot(region.centre() - plane->through, direction);
        const double half = (std::abs(direction.x) * region.x.width() + std::abs(direction.y) * region.y.width()) / 2;
        return {middle - half, middle + half};
    }
    const auto* line = std::get_if<LineSource>(&emitter);
    const Rectangle start = line != nullptr ? point_region(line->position) : std::get<Rectangle>(emitter);
    return {distance_between(start, region), widest_distance(start, region)};
}

/// What a wave loses by crossing the slowest body and coming back, as a length.
double slow_detour(std::span<const PlacedBody> bodies) {
    double detour = 0;
    for (const PlacedBody& placed : bodies) {
        detour = std::max(detour, 4 * placed.radius * (placed.body->largest_index() - 1));
    }
    return detour;
}

}  // namespace

Emitter emitter_of(const Source& source) {
    return std::visit([](const auto& kind) { return Emitter(kind); }, source);
}

double distance_between(const Rectangle& a, const Rectangle& b) {
    const auto gap = [](Interval p, Interval q) { return std::max({0.0, p.low - q.high, q.low - p.high}); };
    return std::hypot(gap(a.x, b.x), gap(a.y, b.y));
}

std::vector<Rectangle> result_regions(const Case& problem) {
    std::vector<Rectangle> regions;
    if (!problem.probes.times.empty()) {
        for (const Point point : problem.probes.points) regions.push_back(point_region(point));
    }
    if (!problem.snapshot_times.empty()) regions.push_back(grid_box(problem.grid));
    if (regions.empty()) regions.push_back(problem.bodies.empty() ? Rectangle{} : bounding_box(problem.bodies));
    return regions;
}

TravelTimes travel_times(const Case& problem, const Emitter& emitter, std::span<const Rectangle> results) {
    constexpr double never = std::numeric_limits<double>::infinity();
    double straight = never;
    double longest = -never;
    for (const Rectangle& region : results) {
        const Interval ways = distances(emitter, region);
        straight = std::min(straight, ways.low);
        longest = std::max(longest, ways.high);
    }
    double scattered = never;
    double nearest = straight;
    if (!problem.bodies.empty()) {
        const Rectangle hull = bounding_box(problem.bodies);
        const Interval to_hull = distances(emitter, hull);
        for (const Rectangle& region : results) {
            scattered = std::min(scattered, to_hull.low + distance_between(hull, region));
            longest = std::max(longest, to_hull.high + widest_distance(hull, region));
        }
        longest += slow_detour(problem.bodies);
        for (const PlacedBody& placed : problem.bodies) {
            nearest = std::min(nearest, distances(emitter, point_region(placed.placement.centre)).low - placed.radius);
        }
    }
    const double speed = problem.medium.speed;
    return {std::min(straight, scattered) / speed, scattered / speed, nearest / speed, longest / speed};
}

double earliest_arrival(const Emitter& emitter, const std::optional<Rectangle>& hull, const Rectangle& region,
                        double speed) {
    const double straight = distances(emitter, region).low;
    if (!hull) return straight / speed;
    const double scattered = distances(emitter, *hull).low + distance_between(*hull, region);
    return (std::holds_alternative<Rectangle>(emitter) ? scattered : std::min(straight, scattered)) / speed;
}

}  // namespace gemsem
