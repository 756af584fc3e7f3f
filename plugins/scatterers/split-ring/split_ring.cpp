// A circular wall with one opening.
#include <array>
#include <stdexcept>

#include "arc_solver.hpp"
#include "gemsem/damping.hpp"
#include "gemsem/wall_model.hpp"
#include "ring_solver.hpp"

namespace {

using namespace gemsem;
using split_ring::ArcSolver;

constexpr double most_added_functions = 1500;

class ThinRing final : public Body, public DampedSolvers, public CoupledSolvers {
public:
    explicit ThinRing(const Arguments& arguments)
        : placement_{arguments.point("centre"), arguments.number("orientation")},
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
        return std::max(negligible_order(z, tolerance), ring_.soft ? 0 : static_cast<int>(1.55 * z) + 3);
    }
    Solver* make_solver(const Resolution& resolution) const override {
        if (ring_.soft) return make_wall_solver(resolution, nullptr);
        return new split_ring::RingSolver(ring_.radius, ring_.half_opening, resolution);
    }
    Solver* make_damped_solver(const Resolution& resolution) const override { return make_solver(resolution); }
    Solver* make_coupled_solver(const Resolution& resolution, const Surroundings& surroundings) const override {
        return make_wall_solver(resolution, &surroundings);
    }

    const void* extension(std::string_view name) const override {
        if (name == DampedSolvers::id) return static_cast<const DampedSolvers*>(this);
        if (name == CoupledSolvers::id) return static_cast<const CoupledSolvers*>(this);
        return name == Losses::id ? wall_.losses() : nullptr;
    }

private:
    Solver* make_wall_solver(const Resolution& resolution, const Surroundings* surroundings) const {
        const double added = ArcSolver::added_functions(ring_, resolution, surroundings);
        if (added > most_added_functions) throw std::runtime_error("a source or a neighbour is too close to the wall");
        return new ArcSolver(ring_, resolution, added);
    }

    Placement placement_;
    WallModel wall_;
    split_ring::Ring ring_;
    Circle circle_;
    std::array<const Contour*, 1> contours_{&circle_};
    std::array<double, 3> shape_;
};

constexpr std::array parameters{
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
    wall_parameter,
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin = describe<SingleBody<ThinRing>>(
    "split-ring", "1.1", "A ring with one opening", parameters, R"({"radius": 1, "half_opening": "pi/4"})");
