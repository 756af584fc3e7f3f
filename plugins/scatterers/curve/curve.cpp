// Any smooth closed curve, from formulas or through points.
#include <algorithm>
#include <string>

#include "curve_solver.hpp"
#include "fit.hpp"
#include "gemsem/bessel.hpp"

namespace {

using namespace curve;

/// A sharp turn between two nearly straight stretches, which a smooth curve would bulge around.
std::optional<Point> find_corner(std::span<const Point> points) {
    const auto at = [&](std::size_t j) { return to_complex(points[j % points.size()]); };
    const auto turn = [&](std::size_t j) { return std::abs(std::arg((at(j + 2) - at(j + 1)) / (at(j + 1) - at(j)))); };
    for (std::size_t j = 0; j < points.size(); ++j) {
        if (turn(j + 1) > 0.3 && turn(j) + turn(j + 2) < 0.03 * turn(j + 1)) return to_point(at(j + 2));
    }
    return std::nullopt;
}

std::string text_of(Point point) {
    return "(" + std::to_string(point.x) + ", " + std::to_string(point.y) + ")";
}

Series read_points(const Arguments& arguments) {
    if (arguments.has("x") || arguments.has("y")) arguments.reject("points", "give either points or x and y, not both");
    const std::span<const Point> given = arguments.points("points");
    double step = 0;
    for (std::size_t j = 1; j < given.size(); ++j) step = std::max(step, length(given[j] - given[j - 1]));
    const auto same = [&](Point a, Point b) { return length(a - b) <= 1e-6 * step; };
    std::vector<Point> points(given.begin(), given.end());
    points.erase(std::unique(points.begin(), points.end(), same), points.end());
    if (points.size() > 1 && same(points.front(), points.back())) points.pop_back();
    if (points.size() < 5) arguments.reject("points", "a curve needs at least 5 different points");
    if (points.size() > 20'000) arguments.reject("points", "a curve takes at most 20000 points; thin them out");
    if (const auto corner = find_corner(points)) {
        arguments.reject("points", "they make a corner at " + text_of(*corner) + "; round it off with more points");
    }
    return series_through_points(points);
}

Series read_formulas(const Arguments& arguments) {
    for (const char* name : {"x", "y"}) {
        if (!arguments.has(name)) arguments.reject(name, "give the curve as formulas x and y in s, or as points");
    }
    const auto series = series_of_function([&](double s) {
        return Point{arguments.formula("x", s), arguments.formula("y", s)};
    });
    if (!series) {
        arguments.reject("x", "x and y must be smooth, without corners, and close up as s goes from 0 to 2 pi");
    }
    return *series;
}

Outline read_outline(const Arguments& arguments) {
    const char* key = arguments.has("points") ? "points" : "x";
    Outline outline(arguments.has("points") ? read_points(arguments) : read_formulas(arguments));
    if (!(outline.radius() > 0)) arguments.reject(key, "the curve is a single point; x and y must depend on s");
    if (const auto place = outline.fault()) {
        arguments.reject(key, "the curve crosses itself, stops or turns back near " + text_of(*place) +
                                  "; it must go once around an area");
    }
    return outline;
}

class Curve final : public Body {
public:
    explicit Curve(const Arguments& arguments)
        : outline_(read_outline(arguments)),
          wall_(read_wall(arguments)),
          placement_{arguments.point("centre") + rotated(outline_.centre(), arguments.number("rotation")),
                     arguments.number("rotation")},
          shape_{outline_.radius(), static_cast<double>(wall_.kind), wall_.inside.index, wall_.inside.density} {
        for (const Complex coefficient : outline_.series()) {
            shape_.insert(shape_.end(), {coefficient.real(), coefficient.imag()});
        }
    }

    Placement placement() const override { return placement_; }
    double radius() const override { return outline_.radius(); }
    std::span<const double> shape() const override { return shape_; }
    std::span<const Contour* const> contours() const override { return contours_; }
    Material material(Point point) const override { return outline_.encloses(point) ? wall_.inside : Material{}; }
    double largest_index() const override { return std::max(1.0, wall_.inside.index); }

    int order(double wavenumber, double tolerance) const override {
        return negligible_order(largest_index() * wavenumber * radius(), tolerance);
    }
    Solver* make_solver(const Resolution& resolution) const override {
        return CurveSolver::resolve(outline_, wall_, resolution).release();
    }

private:
    Outline outline_;
    Wall wall_;
    Placement placement_;
    std::vector<double> shape_;
    std::array<const Contour*, 1> contours_{&outline_};
};

constexpr std::array parameters{
    Parameter{.name = "x",
              .kind = ParameterKind::formula,
              .help = "x as s goes from 0 to 2 pi, in either sense",
              .fallback = no_value,
              .words = "s"},
    Parameter{.name = "y", .kind = ParameterKind::formula, .help = "y likewise", .fallback = no_value, .words = "s"},
    Parameter{.name = "points",
              .kind = ParameterKind::points,
              .help = "instead of x and y: points in order along the curve",
              .fallback = no_value},
    Parameter{.name = "centre",
              .kind = ParameterKind::point,
              .help = "where the origin of the curve's coordinates stands",
              .fallback = "[0, 0]"},
    Parameter{.name = "rotation", .kind = ParameterKind::angle, .help = "turn about that origin", .fallback = "0"},
    wall_parameter,
    speed_parameter,
    density_parameter,
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<SingleBody<Curve>>("curve", "1.0", "A hard, soft or penetrable body with any smooth outline", parameters,
                                R"json({"x": "cos(s) + 0.3*cos(2*s)", "y": "1.2*sin(s)"})json");
