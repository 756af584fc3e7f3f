#include "output/scene.hpp"

#include "gemsem/corners.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// Halves the steps until no chord strays from a smooth stretch by more than `sag`.
std::vector<Point> smooth_polyline(const Contour& contour, Interval range, Index least_steps, double sag) {
    constexpr Index most_steps = 4096;
    for (Index steps = least_steps;; steps *= 2) {
        const double step = range.width() / steps;
        std::vector<Point> points{contour.point(range.low)};
        double stray = 0;
        for (Index i = 1; i <= steps; ++i) {
            points.push_back(contour.point(range.low + i * step));
            const Point middle = contour.point(range.low + (i - 0.5) * step);
            stray = std::max(stray, length(middle - 0.5 * (points[i - 1] + points[i])));
        }
        if (stray <= sag || steps >= most_steps) return points;
    }
}

/// With a point on each corner.
std::vector<Point> polyline(const Contour& contour, Interval range, std::span<const Corner> corners, double sag) {
    // Enough that no wiggle passes between the points: over a whole contour, and between two corners.
    const Index least_steps = corners.empty() ? 24 : 3;
    std::vector<double> ends;
    for (const Corner& corner : corners) {
        if (range.low < corner.parameter && corner.parameter < range.high) ends.push_back(corner.parameter);
    }
    ends.push_back(range.high);
    std::vector<Point> points{contour.point(range.low)};
    double start = range.low;
    for (const double end : ends) {
        const std::vector<Point> stretch = smooth_polyline(contour, {start, end}, least_steps, sag);
        points.insert(points.end(), stretch.begin() + 1, stretch.end());
        start = end;
    }
    return points;
}

double area(const Outline& outline) {
    const std::vector<Point>& points = outline.boundary;
    double twice = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const Point a = points[i - 1] - points[0];
        const Point b = points[i] - points[0];
        twice += a.x * b.y - a.y * b.x;
    }
    return twice / 2;
}

/// What lies just inside a contour: to the left of it, as it runs anticlockwise. A thin wall has no inside.
Material::Kind fill_of(const PlacedBody& placed, const Contour& local, std::span<const Corner> corners) {
    const double first_stretch_end = corners.size() > 1 ? corners[1].parameter : 2 * pi;
    const double s = corners.empty() ? 0 : (corners[0].parameter + first_stretch_end) / 2;
    const Point along = local.velocity(s);
    const Point inward = (1e-5 * placed.radius / length(along)) * Point{-along.y, along.x};
    return placed.body->material(local.point(s) + inward).kind;
}

Outline trace(const PlacedBody& placed, Index index, double sag) {
    const Contour& local = *placed.body->contours()[index];
    const auto* cornered = static_cast<const ContourCorners*>(placed.body->extension(ContourCorners::id));
    const std::span<const Corner> corners = cornered == nullptr ? std::span<const Corner>() : cornered->corners(index);
    const PlacedContour contour(local, placed.placement);
    Outline outline{.fill = fill_of(placed, local, corners), .boundary = polyline(contour, {0, 2 * pi}, corners, sag)};
    outline.boundary.back() = outline.boundary.front();
    const Interval wall = contour.wall();
    outline.wall = wall.width() >= 2 * pi ? outline.boundary : polyline(contour, wall, corners, sag);
    return outline;
}

std::vector<Outline> trace_bodies(std::span<const PlacedBody> bodies) {
    // Among many bodies each is drawn small, and needs fewer points.
    const double relative_sag = bodies.size() > 100 ? 3e-3 : 3e-4;
    std::vector<Outline> outlines;
    for (Index b = 0; b < std::ssize(bodies); ++b) {
        const PlacedBody& placed = bodies[b];
        const Index first = std::ssize(outlines);
        call_plugin(placed.type, [&] {
            for (Index c = 0; c < std::ssize(placed.body->contours()); ++c) {
                outlines.push_back(trace(placed, c, relative_sag * placed.radius));
                outlines.back().body = b;
                if (!std::isfinite(area(outlines.back()))) {
                    blame_plugin(placed.type, "has a contour that is not finite");
                }
            }
        });
        std::ranges::sort(outlines.begin() + first, outlines.end(), std::greater<>(), area);
    }
    return outlines;
}

}  // namespace

Scene trace_scene(const Case& problem) {
    Scene scene{.outlines = trace_bodies(problem.bodies), .domain = problem.domain, .ground = problem.ground};
    for (const Incident& wave : problem.incident) {
        if (const auto* line = std::get_if<LineSource>(&wave.source)) scene.line_sources.push_back(line->position);
        if (const auto* plane = std::get_if<PlaneWave>(&wave.source))
            scene.plane_wave_directions.push_back(plane->direction);
    }
    return scene;
}

}  // namespace gemsem
