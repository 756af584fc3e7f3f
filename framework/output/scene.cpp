#include "output/scene.hpp"

#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// Halves the steps until no chord strays from the curve by more than `sag`.
std::vector<Point> polyline(const Contour& contour, Interval range, double sag) {
    constexpr Index most_steps = 4096;
    for (Index steps = 24;; steps *= 2) {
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

Outline trace(const PlacedBody& placed, const Contour& local, double sag) {
    const PlacedContour contour(local, placed.placement);
    Outline outline{.boundary = polyline(contour, {0, 2 * pi}, sag)};
    outline.boundary.back() = outline.boundary.front();
    const Interval wall = contour.wall();
    outline.wall = wall.width() >= 2 * pi ? outline.boundary : polyline(contour, wall, sag);
    // The inside lies to the left of an anticlockwise curve.
    const Point along = local.velocity(0);
    const Point inward = (1e-5 * placed.radius / length(along)) * Point{-along.y, along.x};
    outline.fill = placed.body->material(local.point(0) + inward).kind;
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
            for (const Contour* contour : placed.body->contours()) {
                outlines.push_back(trace(placed, *contour, relative_sag * placed.radius));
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
    Scene scene{.outlines = trace_bodies(problem.bodies), .domain = problem.domain};
    if (problem.incident.empty()) return scene;
    if (const auto* line = std::get_if<LineSource>(&problem.incident[0].source)) scene.line_source = line->position;
    if (const auto* plane = std::get_if<PlaneWave>(&problem.incident[0].source)) {
        scene.plane_wave_direction = plane->direction;
    }
    return scene;
}

}  // namespace gemsem
