// A thin, hard circular wall with one opening.
#include <array>

#include "gemsem/damping.hpp"
#include "ring_solver.hpp"

namespace {

using namespace gemsem;

class SplitRing final : public Body, public DampedSolvers {
public:
    explicit SplitRing(const Arguments& arguments)
        : placement_{arguments.point("centre"), arguments.number("orientation")},
          radius_(arguments.number("radius")),
          half_opening_(arguments.number("half_opening")),
          circle_(radius_, {half_opening_, 2 * pi - half_opening_}),
          shape_{radius_, half_opening_} {}

    Placement placement() const override { return placement_; }
    double radius() const override { return radius_; }
    std::span<const double> shape() const override { return shape_; }
    std::span<const Contour* const> contours() const override { return contours_; }
    Material material(Point /*point*/) const override { return {}; }

    int order(double wavenumber, double tolerance) const override {
        // The zeros of H_n' have |z| > 0.66 n, so no eliminated order brings a pole.
        const double z = wavenumber * radius_;
        return std::max(negligible_order(z, tolerance), static_cast<int>(1.55 * z) + 3);
    }
    Solver* make_solver(const Resolution& resolution) const override {
        return new split_ring::RingSolver(radius_, half_opening_, resolution);
    }
    Solver* make_damped_solver(const Resolution& resolution) const override { return make_solver(resolution); }
    const void* extension(std::string_view name) const override {
        return name == DampedSolvers::id ? static_cast<const DampedSolvers*>(this) : nullptr;
    }

private:
    Placement placement_;
    double radius_;
    double half_opening_;
    Circle circle_;
    std::array<const Contour*, 1> contours_{&circle_};
    std::array<double, 2> shape_;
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
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin = describe<SingleBody<SplitRing>>(
    "split-ring", "1.0", "A thin hard ring with one opening", parameters, R"({"radius": 1, "half_opening": "pi/4"})");
