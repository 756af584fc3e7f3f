#include "methods/gem/monitors.hpp"

#include "methods/data/data_samples.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// An irregular lattice over the box, which no symmetry line passes through. Its steps are 1/p and 1/p^2, for the
/// plastic number p.
void add_scattered_points(const Rectangle& box, int count, std::vector<Point>& points) {
    for (int j = 1; j <= count; ++j) {
        points.push_back({box.x.low + box.x.width() * std::fmod(0.5 + j * 0.7548776662, 1.0),
                          box.y.low + box.y.width() * std::fmod(0.5 + j * 0.5698402910, 1.0)});
    }
}

/// A tenth of the contour's scale off it, or two radians if that is less.
void add_wall_points(std::span<const PlacedBody> bodies, double wavenumber, std::vector<Point>& points) {
    const int per_contour = bodies.size() > 3 ? 2 : 4;
    double s = 0;
    for (const PlacedContour& contour : placed_contours(bodies)) {
        for (int j = 0; j < per_contour; ++j) {
            s = std::fmod(s + 2 * pi / std::numbers::phi, 2 * pi);
            const Point velocity = contour.velocity(s);
            const double offset = std::min(0.1, 2 / (wavenumber * length(velocity)));
            for (const double side : {offset, -offset}) {
                points.push_back(contour.point(s) + side * Point{velocity.y, -velocity.x});
            }
        }
    }
}

}  // namespace

std::vector<Point> monitor_points(const Case& problem, const GemPart& part, Index most_bodies) {
    const double wavenumber = part.omega_max / problem.medium.speed;
    std::vector<Point> points;
    if (part.data != nullptr) {
        points.push_back(part.data->support.centre());
        add_scattered_points(part.data->support, 7, points);
    }
    std::vector<Point> line_sources;
    for (const Signal& signal : part.signals) {
        if (const auto* line = std::get_if<LineSource>(&signal.wave().source)) line_sources.push_back(line->position);
    }
    if (!problem.snapshot_times.empty()) {
        const Rectangle box = grid_box(problem.grid);
        for (const Point corner : corners(box)) points.push_back(corner);
        add_scattered_points(box, 8, points);
        for (const Point source : line_sources) {
            if (box.contains(source)) points.push_back(source + Point{2 / wavenumber, 0});
        }
    }
    add_wall_points(thinned<PlacedBody>(problem.bodies, most_bodies), wavenumber, points);
    if (points.empty() && problem.probes.points.empty()) points.emplace_back();

    const std::vector<Location> locations = locate_all(problem, points);
    std::vector<Point> kept;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const auto is_close = [&](Point source) { return length(points[i] - source) * wavenumber < 1; };
        if (locations[i].material.kind == Material::Kind::solid || std::ranges::any_of(line_sources, is_close))
            continue;
        kept.push_back(points[i]);
    }
    return kept;
}

Rectangle monitored_region(const Case& problem, const GemPart& part) {
    std::vector<Rectangle> regions = result_regions(problem);
    if (part.data != nullptr) regions.push_back(part.data->support);
    if (!problem.bodies.empty()) regions.push_back(bounding_box(problem.bodies));
    Rectangle box = regions.front();
    for (const Rectangle& region : regions) {
        box.x = {std::min(box.x.low, region.x.low), std::max(box.x.high, region.x.high)};
        box.y = {std::min(box.y.low, region.y.low), std::max(box.y.high, region.y.high)};
    }
    const double margin = std::max(box.x.width(), box.y.width()) / 2;
    return {{box.x.low - margin, box.x.high + margin}, {box.y.low - margin, box.y.high + margin}};
}

}  // namespace gemsem
