// A body's radius, contours and materials must tell one story.
#include <map>

#include "specimen.hpp"

namespace gemsem::conformance {
namespace {

constexpr int corners = 720;

double parameter(int corner) {
    return 2 * pi * corner / corners;
}

/// How often the contour goes anticlockwise around the point.
int winding(const Contour& contour, Point point) {
    double turn = 0;
    Point from = contour.point(0) - point;
    for (int i = 1; i <= corners; ++i) {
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

void check_contour(const Contour& contour, double radius, Worst& worst) {
    constexpr double step = 1e-6;
    double area = 0;
    for (int i = 0; i < corners; ++i) {
        const double s = parameter(i);
        const Point point = contour.point(s);
        const Point velocity = contour.velocity(s);
        const Point slope = 0.5 / step * (contour.point(s + step) - contour.point(s - step));
        worst.note(length(point) / radius - 1, "the contour leaves the enclosing circle at " + to_text(point));
        worst.note(length(slope - velocity) / radius, "the velocity is not the derivative at s = " + to_text(s));
        area += point.x * velocity.y;
    }
    worst.note(length(contour.point(2 * pi) - contour.point(0)) / radius, "the contour does not close");
    worst.require(area > 0, "the contour runs clockwise");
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
        for (int i = 0; i < corners; ++i) least = std::min(least, length(contour->point(parameter(i)) - point));
    }
    return least;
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
                                "Contours run anticlockwise within the enclosing circle, and bound the materials."};
    return examine(report, geometry, [&](Worst& worst) {
        worst.require(body.radius() > 0 && std::isfinite(body.radius()), "the radius is not positive");
        worst.require(body.largest_index() >= 1, "largest_index() is below 1");
        worst.require(std::isfinite(length(body.placement().centre) + body.placement().rotation),
                      "the placement is not finite");
        for (const Contour* contour : body.contours()) check_contour(*contour, body.radius(), worst);
        check_materials(body, worst);
    });
}

}  // namespace gemsem::conformance
