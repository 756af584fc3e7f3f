// A body's radius, contours and materials must tell one story.
#include <map>

#include "gemsem/space_corners.hpp"
#include "specimen.hpp"

namespace gemsem::conformance {
namespace {

constexpr int contour_samples = 720;

double parameter(int sample) {
    return 2 * pi * sample / contour_samples;
}

/// How often the contour goes anticlockwise around the point.
int winding(const Contour& contour, Point point) {
    double turn = 0;
    Point from = contour.point(0) - point;
    for (int i = 1; i <= contour_samples; ++i) {
        const Point to = contour.point(parameter(i)) - point;
        turn += std::atan2(from.x * to.y - from.y * to.x, dot(from, to));
        from = to;
    }
    return static_cast<int>(std::lround(turn / (2 * pi)));
}

/// A spiral that fills the circle of this radius evenly.
std::vector<Point> spiral(double radius, int count) {
    std::vector<Point> points(count);
    for (int i = 0; i < count; ++i) points[i] = polar_point(radius * std::sqrt((i + 0.3) / count), 2.39996 * i);
    return points;
}

double turn_between(Point before, Point after) {
    return std::atan2(before.x * after.y - before.y * after.x, dot(before, after));
}

/// Bisects the step over which the tangent turns most. At a corner the turn does not shrink with the step.
bool has_hidden_corner(const Contour& contour, Interval stretch, int steps) {
    const auto turn_over = [&](Interval range) {
        return std::abs(turn_between(stretch_velocity(contour, stretch, range.low),
                                     stretch_velocity(contour, stretch, range.high)));
    };
    const auto sharper = [&](Interval a, Interval b) { return turn_over(a) >= turn_over(b) ? a : b; };
    const double width = stretch.width() / steps;
    Interval range{stretch.low, stretch.low + width};
    for (int i = 1; i < steps; ++i) range = sharper(range, {stretch.low + i * width, stretch.low + (i + 1) * width});
    constexpr double least_step = 1e-11;
    constexpr double least_turn = 1e-2;
    while (range.width() > least_step) range = sharper({range.low, range.middle()}, {range.middle(), range.high});
    return turn_over(range) > least_turn;
}

void check_contour(const Contour& contour, std::span<const Corner> corners, double radius, Worst& worst) {
    double area = 0;
    for (const Interval stretch : smooth_stretches(corners)) {
        const int count = static_cast<int>(std::ceil(contour_samples * stretch.width() / (2 * pi)));
        const double step = std::min(1e-6, stretch.width() / 4);
        for (int i = 0; i < count; ++i) {
            const double s = stretch.low + stretch.width() * (i + 0.5) / count;
            const Point point = contour.point(s);
            const Point velocity = contour.velocity(s);
            const Point slope = 0.5 / step * (contour.point(s + step) - contour.point(s - step));
            worst.note(length(point) / radius - 1, "the contour leaves the enclosing circle at " + to_text(point));
            worst.note(length(slope - velocity) / radius, "the velocity is not the derivative at s = " + to_text(s));
            area += point.x * velocity.y * stretch.width() / count;
            if (!is_open_wall(corners)) continue;
            worst.note(length(contour.point(2 * pi - s) - point) / radius,
                       "the open wall does not come back the same way");
        }
        worst.require(!has_hidden_corner(contour, stretch, count),
                      "the contour has a corner that ContourCorners does not list");
    }
    worst.note(length(contour.point(2 * pi) - contour.point(0)) / radius, "the contour does not close");
    worst.require(area > 0 || is_open_wall(corners), "the contour runs clockwise");
}

void check_corners(const Contour& contour, std::span<const Corner> corners, double radius, Worst& worst) {
    constexpr double step = 1e-10;
    double previous = -1;
    for (const Corner& corner : corners) {
        const double s = corner.parameter;
        const std::string place = " at s = " + to_text(s);
        worst.require(previous < s && s >= 0 && s < 2 * pi, "the corners do not ascend within [0, 2 pi)" + place);
        previous = s;
        worst.note(length(contour.point(s)) / radius - 1, "the contour leaves the enclosing circle" + place);
        worst.note(length(contour.point(s + step) - contour.point(s - step)) / radius, "the contour jumps" + place);
        const double turn = turn_between(contour.velocity(s - step), contour.velocity(s + step));
        worst.note(std::abs(std::remainder(turn - corner.turn, 2 * pi)),
                   "the corner's turn is not the tangent's" + place);
    }
}

void check_materials(const Body& body, Worst& worst) {
    // Points that the same contours enclose lie in one region. None encloses the ambient fluid.
    std::map<std::vector<int>, Material> regions{{std::vector<int>(body.contours().size()), Material{}}};
    for (const Point point : spiral(1.2 * body.radius(), 150)) {
        if (clearance(body, point) < 0.01 * body.radius()) continue;
        std::vector<int> region;
        for (const Contour* contour : body.contours()) region.push_back(winding(*contour, point));
        const Material here = body.material(point);
        const std::string place = " at " + to_text(point);
        worst.require(here.kind == regions.emplace(region, here).first->second.kind,
                      "the material changes, but no contour says so," + place);
        if (here.kind == Material::Kind::solid) continue;
        worst.require(here.index > 0 && here.density > 0, "the index or the density is not positive" + place);
        worst.require(here.index <= body.largest_index(), "the index exceeds largest_index()" + place);
        worst.require(here.kind == Material::Kind::own_fluid || (here.index == 1 && here.density == 1),
                      "the ambient fluid has an index or a density other than 1" + place);
    }
}

}  // namespace

double clearance(const Body& body, Point point) {
    double least = body.radius();
    for (const Contour* contour : body.contours()) {
        for (int i = 0; i < contour_samples; ++i) least = std::min(least, length(contour->point(parameter(i)) - point));
    }
    return least;
}

std::span<const Corner> corners_of(const Body& body, Index contour) {
    const auto* listed = body.optional<ContourCorners>();
    return listed != nullptr ? listed->corners(contour) : std::span<const Corner>();
}

std::vector<Interval> wall_stretches(const Body& body, Index contour) {
    const std::span<const Corner> corners = corners_of(body, contour);
    if (!corners.empty()) return smooth_stretches(corners);
    const Interval wall = body.contours()[contour]->wall();
    constexpr double no_width = 1e-9;
    return wall.width() > no_width ? std::vector{wall} : std::vector<Interval>();
}

std::vector<Point> fluid_points(const Body& body) {
    std::vector<Point> points = spiral(1.4 * body.radius(), 40);
    // The field must also pass smoothly through the enclosing circle.
    for (int i = 0; i < 7; ++i) points.push_back(polar_point(body.radius(), 0.9 * i + 0.2));
    std::erase_if(points, [&](Point point) {
        return body.material(point).kind == Material::Kind::solid || clearance(body, point) < 0.04 * body.radius();
    });
    return points;
}

bool check_geometry(const Body& body, Report& report) {
    constexpr Property geometry{"geometry", 1e-6,
                                "Contours run anticlockwise within the enclosing circle, are smooth between their "
                                "corners, and bound the materials."};
    return examine(report, geometry, [&](Worst& worst) {
        worst.require(body.radius() > 0 && std::isfinite(body.radius()), "the radius is not positive");
        worst.require(body.largest_index() >= 1, "largest_index() is below 1");
        worst.require(std::isfinite(length(body.placement().centre) + body.placement().rotation),
                      "the placement is not finite");
        for (Index c = 0; c < std::ssize(body.contours()); ++c) {
            check_corners(*body.contours()[c], corners_of(body, c), body.radius(), worst);
            check_contour(*body.contours()[c], corners_of(body, c), body.radius(), worst);
        }
        check_materials(body, worst);
    });
}

}  // namespace gemsem::conformance
