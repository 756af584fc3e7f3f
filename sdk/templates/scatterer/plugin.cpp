// A hard cylinder in a coat of another fluid. The contract is in <gemsem/scatterer.hpp>.
#include <algorithm>
#include <array>
#include <gemsem/waves.hpp>

namespace {

using namespace gemsem;

struct Coat {
    double inner = 0;  // radii
    double outer = 0;
    Material fluid;
};

/// In the coat, the wave of each order that obeys the core's wall: a sum of an arriving and an outgoing wave.
/// Each is multiplied by the other's wall term. To divide by one would bring poles.
class CoatWaves {
public:
    CoatWaves(Complex k, const Coat& coat, int order)
        : ratio_(coat.outer / coat.inner),
          in_(coat.fluid.index * k, coat.outer, order),
          out_(coat.fluid.index * k, coat.inner, order) {
        in_.move_to(coat.inner);
        for (int n = 0; n <= order; ++n) {
            in_part_.push_back(out_.outgoing_slope(n) / (n + 1.0));
            out_part_.push_back(-in_.arriving_slope(n) / ratio_ / (n + 1.0));
        }
        move_to(coat.outer);
    }

    void move_to(double r) {
        in_.move_to(r);
        out_.move_to(r);
    }
    Complex value(int n) const { return mix(n, in_.arriving(n), out_.outgoing(n)); }
    /// The outer radius times d/dr.
    Complex slope(int n) const { return mix(n, in_.arriving_slope(n), ratio_ * out_.outgoing_slope(n)); }

private:
    Complex mix(int n, Complex a, Complex b) const { return in_part_[std::abs(n)] * a + out_part_[std::abs(n)] * b; }

    double ratio_;
    Waves in_, out_;
    std::vector<Complex> in_part_, out_part_;
};

/// The unknowns are the amplitudes of the outgoing waves, then those of the coat's waves.
class CoatSolver final : public Solver {
public:
    CoatSolver(const Coat& coat, int order) : coat_(coat), order_(order) {}

    Index unknowns() const override { return 2 * orders(); }

    void blocks(Complex k, const Blocks& blocks) const override {
        const Waves outside(k, coat_.outer, order_);
        const CoatWaves inside(k, coat_, order_);
        for (int n = -order_; n <= order_; ++n) {
            const Index i = n + order_;
            const Index j = i + orders();
            // Density x potential is continuous,
            blocks.system(i, i) = outside.outgoing(n);
            blocks.system(i, j) = -coat_.fluid.density * inside.value(n);
            blocks.forcing(i, i) = -outside.arriving(n);
            // and so is the normal velocity.
            const double scale = 1.0 / (1 + std::abs(n));
            blocks.system(j, i) = scale * outside.outgoing_slope(n);
            blocks.system(j, j) = -scale * inside.slope(n);
            blocks.forcing(j, i) = -scale * outside.arriving_slope(n);
            blocks.outgoing(i, i) = 1;
        }
    }

    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override {
        Waves outside(k, coat_.outer, order_);
        CoatWaves inside(k, coat_, order_);
        for (Index p = 0; p < field.rows; ++p) {
            const double r = length(points[p]);
            const bool in_coat = is_inside(r, coat_.outer);
            in_coat ? inside.move_to(r) : outside.move_to(r);
            for (int n = -order_; n <= order_; ++n) {
                const Complex radial = in_coat ? inside.value(n) : outside.outgoing(n);
                field(p, n + order_ + (in_coat ? orders() : 0)) = radial * std::polar(1.0, n * angle(points[p]));
            }
        }
    }

private:
    Index orders() const { return 2 * order_ + 1; }

    Coat coat_;
    int order_;
};

class CoatedCylinder final : public Body {
public:
    explicit CoatedCylinder(const Arguments& arguments)
        : centre_(arguments.point("centre")),
          coat_{arguments.number("core_radius"),
                arguments.number("radius"),
                {Material::Kind::own_fluid, arguments.medium().speed / arguments.number("coat.speed"),
                 arguments.number("coat.density") / arguments.medium().density}} {
        if (coat_.inner >= coat_.outer) arguments.reject("core_radius", "the core must be smaller than the radius");
    }

    Placement placement() const override { return {centre_}; }
    double radius() const override { return coat_.outer; }
    std::span<const Contour* const> contours() const override { return contours_; }
    double largest_index() const override { return std::max(1.0, coat_.fluid.index); }

    Material material(Point point) const override {
        if (is_inside(length(point), coat_.inner)) return {Material::Kind::solid};
        return is_inside(length(point), coat_.outer) ? coat_.fluid : Material{};
    }
    int order(double wavenumber, double tolerance) const override {
        return negligible_order(largest_index() * wavenumber * coat_.outer, tolerance);
    }
    Solver* make_solver(const Resolution& resolution) const override { return new CoatSolver(coat_, resolution.order); }

private:
    Point centre_;
    Coat coat_;
    Circle core_{coat_.inner};
    Circle surface_{coat_.outer};
    std::array<const Contour*, 2> contours_{&core_, &surface_};
};

constexpr std::array parameters{
    Parameter{.name = "centre", .kind = ParameterKind::point, .help = "centre", .fallback = "[0, 0]"},
    Parameter{.name = "radius", .help = "outer radius of the coat", .range = positive},
    Parameter{.name = "core_radius", .help = "radius of the core", .range = positive},
    Parameter{.name = "coat.speed", .help = "speed of sound in the coat", .range = positive},
    Parameter{.name = "coat.density", .help = "density of the coat", .range = positive},
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<SingleBody<CoatedCylinder>>("@NAME@", "0.1", "A cylinder in a fluid coat", parameters);
