// Any closed curve, from formulas or through points. It is an outline body, with a faster solver where that applies.
#include <algorithm>
#include <stdexcept>
#include <string>

#include "curve_solver.hpp"
#include "fit.hpp"
#include "gemsem/damping.hpp"
#include "gemsem/outline.hpp"
#include "gemsem/search_solvers.hpp"
#include "given_points.hpp"
#include "spline.hpp"

namespace {

using namespace curve;

/// A curve about a point of its own, so that one far from the origin keeps its digits.
struct Drawing {
    std::vector<Piece> pieces;
    Point origin;               ///< of the pieces, in the case's coordinates for the curve
    Series series;              ///< anticlockwise; empty if the curve has corners
    std::vector<Point> points;  ///< as they were given; empty for formulas
};

Drawing draw_series(Series series) {
    Drawing drawing{.series = anticlockwise(std::move(series))};
    Complex& mean = drawing.series[drawing.series.size() / 2];
    drawing.origin = to_point(mean);
    mean = 0;
    const auto position = [centred = drawing.series](double s) { return to_point(evaluate(centred, s)[0]); };
    drawing.pieces = {Piece::smooth(position, {0, 2 * pi})};
    return drawing;
}

Drawing draw_formulas(const Arguments& arguments) {
    for (const char* name : {"x", "y"}) {
        if (!arguments.has(name)) arguments.reject(name, "give the curve as formulas x and y in s, or as points");
    }
    if (arguments.has("corners")) arguments.reject("corners", "they are some of the points; formulas take none");
    const auto series = series_of_function([&](double s) {
        return Point{arguments.formula("x", s), arguments.formula("y", s)};
    });
    if (!series) {
        arguments.reject("x",
                         "x and y must be smooth, without corners or bumps narrower than about 0.02 in s, and close up "
                         "as s goes from 0 to 2 pi; for corners give points and corners, or use the type polygon");
    }
    return draw_series(*series);
}

Drawing draw_points(const Arguments& arguments) {
    const GivenPoints given = read_points(arguments);
    Drawing drawing{.origin = given.points[0]};
    if (given.corners.empty()) {
        drawing = draw_series(series_through_points(given.points));
    } else {
        std::vector<Point> knots = given.points;
        for (Point& knot : knots) knot = knot - drawing.origin;
        drawing.pieces = spline_pieces(knots, given.corners);
    }
    drawing.points = given.points;
    return drawing;
}

/// The fast solver is tried first.
class Curve final : public OutlineBody, public DampedSolvers, public SearchSolvers {
public:
    Curve(const Drawing& drawing, const WallModel& wall, Placement place)
        : OutlineBody({.pieces = drawing.pieces, .origin = drawing.origin}, wall, place),
          wall_(wall),
          series_(drawing.series) {
        if (!drawing.points.empty())
            warn_of_departure(*this, rotated(place.centre - placement().centre, -place.rotation), drawing.points);
        if (series_.empty()) return;
        // The contour begins where the series does.
        series_[series_.size() / 2] = to_complex(contours()[0]->point(0) - drawing.pieces[0](0));
        for (Complex& coefficient : series_) coefficient /= radius();
    }

    Solver* make_solver(const Resolution& resolution) const override {
        Solver* fast = make_fast_solver(resolution, false);
        return fast != nullptr ? fast : OutlineBody::make_solver(resolution);
    }
    Solver* make_damped_solver(const Resolution& resolution) const override {
        Solver* fast = make_fast_solver(resolution, true);
        const auto* general = static_cast<const DampedSolvers*>(OutlineBody::extension(DampedSolvers::id));
        return fast != nullptr ? fast : general->make_damped_solver(resolution);
    }
    Solver* make_search_solver(const Resolution& resolution) const override {
        Solver* fast = make_fast_solver(resolution, false);
        const auto* general = static_cast<const SearchSolvers*>(OutlineBody::extension(SearchSolvers::id));
        return fast != nullptr ? fast : general->make_search_solver(resolution);
    }
    const void* extension(std::string_view name) const override {
        if (name == SearchSolvers::id) return static_cast<const SearchSolvers*>(this);
        return name == DampedSolvers::id ? static_cast<const DampedSolvers*>(this) : OutlineBody::extension(name);
    }

private:
    /// Null where it does not apply.
    Solver* make_fast_solver(const Resolution& resolution, bool is_damped) const {
        const auto is_inside = [&](Point source) { return material(source).kind != Material::Kind::ambient; };
        if (series_.empty() || wall_.kind() == WallModel::Kind::impedance || wall_.absorbs() ||
            std::ranges::any_of(resolution.sources, is_inside)) {
            return nullptr;
        }
        return CurveSolver::resolve({*this, wall_, series_, is_damped}, resolution).release();
    }

    WallModel wall_;
    Series series_;  ///< in the body's frame and in units of the radius
};

class CurveScatterer final : public Scatterer {
public:
    explicit CurveScatterer(const Arguments& arguments) {
        const bool has_points = arguments.has("points");
        const Drawing drawing = has_points ? draw_points(arguments) : draw_formulas(arguments);
        const WallModel wall(arguments);
        try {
            curve_ = std::make_unique<Curve>(drawing, wall,
                                             Placement{arguments.point("centre"), arguments.number("rotation")});
        } catch (const std::invalid_argument& fault) {
            const std::string hint = ". If the points have corners, list them in corners or use the type polygon";
            arguments.reject(has_points ? "points" : "x", fault.what() + (has_points ? hint : ""));
        }
    }

    Index body_count() const override { return 1; }
    const Body& body(Index /*i*/) const override { return *curve_; }

private:
    std::unique_ptr<Curve> curve_;
};

constexpr auto parameters = closed_outline_parameters(std::array{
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
    Parameter{.name = "corners",
              .kind = ParameterKind::points,
              .help = "those of the points at which the curve is sharp, such as a trailing edge",
              .fallback = no_value},
});

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<CurveScatterer>("curve", "1.1", "A body with a curved outline, from formulas or through points",
                             parameters, R"json({"x": "cos(s) + 0.3*cos(2*s)", "y": "1.2*sin(s)"})json");
