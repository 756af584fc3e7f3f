// A circular wall with one opening. A thick one is an outline. A thin one takes the cheapest of three solvers:
// RingSolver, whose unknowns are in the opening; ArcSolver, whose unknowns are on the wall; and that of outlines.
#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>

#include "arc_solver.hpp"
#include "gemsem/damping.hpp"
#include "gemsem/outline.hpp"
#include "ring_solver.hpp"

namespace {

using namespace gemsem;
using split_ring::ArcSolver;

/// Chebyshev functions refine the whole wall at once. Past this many, panels that refine one place need fewer unknowns.
constexpr double most_added_functions = 250;

/// The opening's functions grow in number with its width, and without bound as its tips meet across a short wall. Up to
/// this half angle of the wall, they are more than the nodes that the wall itself needs.
constexpr double longest_short_wall = pi / 3;

Placement ring_placement(const Arguments& arguments) {
    return {arguments.point("centre"), arguments.number("orientation")};
}

class ThinRing final : public Body, public DampedSolvers, public CoupledSolvers {
public:
    explicit ThinRing(const Arguments& arguments)
        : placement_(ring_placement(arguments)),
          wall_(arguments.has("wall") && arguments.choice("wall") == "soft" ? WallModel::Kind::soft
                                                                            : WallModel::Kind::hard),
          ring_{arguments.number("radius"), arguments.number("half_opening"), wall_.kind() == WallModel::Kind::soft},
          circle_(ring_.radius, {ring_.half_opening, 2 * pi - ring_.half_opening}),
          shape_{ring_.radius, ring_.half_opening, static_cast<double>(ring_.soft)} {}

    Placement placement() const override { return placement_; }
    double radius() const override { return ring_.radius; }
    std::span<const double> shape() const override { return shape_; }
    std::span<const Contour* const> contours() const override { return contours_; }
    Material material(Point /*point*/) const override { return {}; }

    int order(double wavenumber, double tolerance) const override {
        const double z = wavenumber * ring_.radius;
        // The zeros of H_n' have |z| > 0.66 n, so no order that RingSolver eliminates brings a pole.
        return std::max(negligible_order(z, tolerance), solves_opening() ? static_cast<int>(1.55 * z) + 3 : 0);
    }
    Solver* make_solver(const Resolution& resolution) const override {
        if (solves_opening()) return new split_ring::RingSolver(ring_.radius, ring_.half_opening, resolution);
        Solver* solver = make_arc_solver(resolution, nullptr);
        return solver != nullptr ? solver : as_outline().make_solver(resolution);
    }
    Solver* make_damped_solver(const Resolution& resolution) const override {
        if (solves_opening()) return make_solver(resolution);
        Solver* solver = make_arc_solver(resolution, nullptr);
        return solver != nullptr ? solver : as_outline().optional<DampedSolvers>()->make_damped_solver(resolution);
    }
    Solver* make_coupled_solver(const Resolution& resolution, const Surroundings& surroundings) const override {
        if (Solver* solver = make_arc_solver(resolution, &surroundings)) return solver;
        return as_outline().optional<CoupledSolvers>()->make_coupled_solver(resolution, surroundings);
    }

    const void* extension(std::string_view name) const override {
        if (name == DampedSolvers::id) return static_cast<const DampedSolvers*>(this);
        if (name == CoupledSolvers::id) return static_cast<const CoupledSolvers*>(this);
        return name == Losses::id ? wall_.losses() : nullptr;
    }

private:
    /// Whether the lone ring takes RingSolver. This depends on its shape alone, so all its solvers have the same
    /// interfaces.
    bool solves_opening() const { return !ring_.soft && ring_.half_wall() > longest_short_wall; }

    /// Null if the panels of an outline serve better.
    Solver* make_arc_solver(const Resolution& resolution, const Surroundings* surroundings) const {
        const double added = ArcSolver::added_functions(ring_, resolution, surroundings);
        if (added > most_added_functions) return nullptr;
        return new ArcSolver(ring_, resolution, added);
    }

    /// The same wall in the same frame, for the solver of outlines. It is made when it is first needed.
    const Body& as_outline() const {
        std::call_once(drawn_, [&] {
            const Point tip = polar_point(ring_.radius, ring_.half_opening);
            const Piece arc = Piece::arc(tip, {tip.x, -tip.y}, std::tan(ring_.half_wall() / 2));
            outline_.emplace(BodyOutline{.pieces = {arc}, .kind = BodyOutline::Kind::open, .radius = ring_.radius},
                             wall_);
        });
        return *outline_;
    }

    Placement placement_;
    WallModel wall_;
    split_ring::Ring ring_;
    Circle circle_;
    std::array<const Contour*, 1> contours_{&circle_};
    std::array<double, 3> shape_;
    mutable std::once_flag drawn_;
    mutable std::optional<OutlineBody> outline_;
};

/// The wall between two circles, with its ends cut radially.
BodyOutline thick_wall(const Arguments& arguments) {
    const double radius = arguments.number("radius");
    const double half = arguments.number("thickness") / 2;
    if (half >= radius) arguments.reject("thickness", "it leaves no cavity; give less than twice the radius");
    const double alpha = arguments.number("half_opening");
    const std::array vertices{polar_point(radius + half, alpha), polar_point(radius + half, -alpha),
                              polar_point(radius - half, -alpha), polar_point(radius - half, alpha)};
    const double bulge = std::tan((pi - alpha) / 2);
    return outline_through(vertices, std::array{bulge, 0.0, -bulge, 0.0}, BodyOutline::Kind::closed);
}

std::unique_ptr<const Body> make_ring(const Arguments& arguments) {
    if (!arguments.has("thickness")) {
        for (const Parameter& key : wall_parameters) {
            if (key.name == wall_parameter.name || !arguments.has(key.name)) continue;
            arguments.reject(key.name, R"(a thin ring is hard or soft; give it a "thickness", or remove the key)");
        }
        return std::make_unique<ThinRing>(arguments);
    }
    const BodyOutline drawn = thick_wall(arguments);
    const WallModel wall(arguments);
    try {
        return std::make_unique<OutlineBody>(drawn, wall, ring_placement(arguments));
    } catch (const std::invalid_argument& fault) {
        arguments.reject("thickness", fault.what());
        __builtin_unreachable();  // GCC does not trust [[noreturn]] on a virtual function
    }
}

class SplitRing final : public Scatterer {
public:
    explicit SplitRing(const Arguments& arguments) : body_(make_ring(arguments)) {}

    Index body_count() const override { return 1; }
    const Body& body(Index /*i*/) const override { return *body_; }

private:
    std::unique_ptr<const Body> body_;
};

constexpr auto parameters = with_wall_parameters(std::array{
    Parameter{.name = "centre", .kind = ParameterKind::point, .help = "centre of the ring", .fallback = "[0, 0]"},
    Parameter{.name = "radius", .help = "radius of the ring", .range = positive},
    Parameter{.name = "half_opening",
              .kind = ParameterKind::angle,
              .help = "half the angle of the opening",
              .range = {0, pi, true}},
    Parameter{.name = "orientation",
              .kind = ParameterKind::angle,
              .help = "direction of the opening from the centre",
              .fallback = "0"},
    optional_number("thickness", "of the wall, centred on the radius; without it the wall is thin, and hard or soft",
                    positive),
});

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin = describe<SplitRing>(
    "split-ring", "1.1", "A ring with one opening", parameters, R"({"radius": 1, "half_opening": "pi/4"})");
