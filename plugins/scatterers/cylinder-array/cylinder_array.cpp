// Circular cylinders. The orders do not mix, so each block is diagonal.
#include <array>
#include <deque>
#include <string>

#include "gemsem/damping.hpp"
#include "gemsem/wall.hpp"
#include "gemsem/waves.hpp"

namespace {

using namespace gemsem;

class CylinderSolver final : public BesselSolver {
public:
    CylinderSolver(double radius, int order, Wall wall)
        : BesselSolver(radius, order, wall.kind == Wall::Kind::penetrable ? wall.inside.index : 0), wall_(wall) {}

    Index unknowns() const override { return 2 * order() + 1; }

    void blocks(Complex k, const Blocks& blocks) const override {
        const Waves outside(k, radius(), order());
        const auto set = [&](int n, Complex system, Complex forcing, Complex outgoing) {
            for (const int i : {order() - n, order() + n}) {
                blocks.system(i, i) = system;
                blocks.forcing(i, i) = forcing;
                blocks.outgoing(i, i) = outgoing;
            }
        };
        if (wall_.kind != Wall::Kind::penetrable) {
            // The unknowns are the outgoing coefficients.
            for (int n = 0; n <= order(); ++n) {
                if (wall_.kind == Wall::Kind::soft) {
                    set(n, outside.outgoing(n), -outside.arriving(n), 1);
                } else {
                    const Complex scale = 1.0 / (1.0 + n + k * radius());
                    set(n, scale * outside.outgoing_slope(n), -scale * outside.arriving_slope(n), 1);
                }
            }
            return;
        }
        // The unknowns are the coefficients inside. They give the value and the slope just outside, which the
        // Wronskian, 2i / pi, splits into an arriving and an outgoing wave.
        const Waves inside(wall_.inside.index * k, radius(), order());
        const Complex wronskian(0, 2 / pi);
        const double scale = 1 / (1 + wall_.inside.density);
        for (int n = 0; n <= order(); ++n) {
            const Complex value = wall_.inside.density * inside.arriving(n) / wronskian;
            const Complex slope = inside.arriving_slope(n) / wronskian;
            set(n, scale * (value * outside.outgoing_slope(n) - slope * outside.outgoing(n)), scale,
                slope * outside.arriving(n) - value * outside.arriving_slope(n));
        }
    }

    void interior(Complex /*k*/, ComplexView coefficients) const override {
        for (Index i = 0; i < unknowns(); ++i) coefficients(i, i) = 1;
    }

private:
    Wall wall_;
};

class Cylinder final : public Body, public DampedSolvers {
public:
    Cylinder(Point centre, double radius, Wall wall)
        : centre_(centre),
          radius_(radius),
          wall_(wall),
          circle_(radius),
          shape_{radius, static_cast<double>(wall.kind), wall.inside.index, wall.inside.density} {}

    Placement placement() const override { return {centre_}; }
    double radius() const override { return radius_; }
    std::span<const double> shape() const override { return shape_; }
    std::span<const Contour* const> contours() const override { return contours_; }
    Material material(Point p) const override { return is_inside(length(p), radius_) ? wall_.inside : Material{}; }
    double largest_index() const override { return std::max(1.0, wall_.inside.index); }

    int order(double wavenumber, double tolerance) const override {
        return negligible_order(largest_index() * wavenumber * radius_, tolerance);
    }
    Solver* make_solver(const Resolution& resolution) const override {
        return new CylinderSolver(radius_, resolution.order, wall_);
    }
    Solver* make_damped_solver(const Resolution& resolution) const override { return make_solver(resolution); }
    const void* extension(std::string_view name) const override {
        return name == DampedSolvers::id ? static_cast<const DampedSolvers*>(this) : nullptr;
    }

private:
    Point centre_;
    double radius_;
    Wall wall_;
    Circle circle_;
    std::array<const Contour*, 1> contours_{&circle_};
    std::array<double, 4> shape_;
};

class CylinderArray final : public Scatterer {
public:
    explicit CylinderArray(const Arguments& arguments) {
        const std::span<const Point> centres = arguments.points("centres");
        const std::span<const double> radii = arguments.numbers("radius");
        if (radii.size() != 1 && radii.size() != centres.size()) {
            arguments.reject("radius", "there are " + std::to_string(radii.size()) + " radii for " +
                                           std::to_string(centres.size()) + " centres; give one, or one for each");
        }
        const Wall wall = read_wall(arguments);
        for (std::size_t i = 0; i < centres.size(); ++i) {
            cylinders_.emplace_back(centres[i], radii[radii.size() == 1 ? 0 : i], wall);
        }
    }

    Index body_count() const override { return std::ssize(cylinders_); }
    const Body& body(Index i) const override { return cylinders_[i]; }

private:
    std::deque<Cylinder> cylinders_;
};

constexpr std::array parameters{
    Parameter{.name = "centres", .kind = ParameterKind::points, .help = "centres of the cylinders"},
    Parameter{.name = "radius", .kind = ParameterKind::numbers, .help = "one for all, or one each", .range = positive},
    wall_parameter,
    speed_parameter,
    density_parameter,
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<CylinderArray>("cylinder-array", "1.0", "Hard, soft or penetrable circular cylinders", parameters,
                            R"({"centres": [[-0.5, 0], [0.5, 0]], "radius": 0.33})");
