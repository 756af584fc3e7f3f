// A soft disc. It has its own Bessel functions, from the power series (DLMF 10.2.2 and 10.8.1), for |k r| up to 10.
#include <array>

#include "gemsem/scatterer.hpp"

namespace {

using namespace gemsem;

struct Bessel {
    Complex j;
    Complex y;

    Complex first_hankel() const { return j + imaginary_unit * y; }
    Complex second_hankel() const { return j - imaginary_unit * y; }
};

Bessel bessel(int n, Complex z) {
    const Complex half = z / 2.0;
    Complex term = std::pow(half, n) / std::tgamma(n + 1);
    double digammas = -2 * std::numbers::egamma;
    for (int k = 1; k <= n; ++k) digammas += 1.0 / k;
    Complex j = 0;
    Complex rest = 0;
    for (int k = 1; k <= 40; ++k) {
        j += term;
        rest += digammas * term;
        term *= -half * half / static_cast<double>(k * (n + k));
        digammas += 1.0 / k + 1.0 / (n + k);
    }
    for (int k = 0; k < n; ++k) rest += std::tgamma(n - k) / std::tgamma(k + 1) * std::pow(half, 2 * k - n);
    return {j, (2.0 * std::log(half) * j - rest) / pi};
}

class DiscSolver final : public Solver {
public:
    DiscSolver(double radius, int order) : radius_(radius), order_(order) {}

    Index unknowns() const override { return 2 * order_ + 1; }

    void blocks(Complex k, const Blocks& blocks) const override {
        for (int i = 0; i < unknowns(); ++i) {
            const Bessel wall = bessel(std::abs(i - order_), k * radius_);
            blocks.system(i, i) = wall.first_hankel() / wall.second_hankel();
            blocks.forcing(i, i) = -wall.second_hankel() * wall.j;
            blocks.outgoing(i, i) = 1;
        }
    }

    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override {
        for (int n = -order_; n <= order_; ++n) {
            const Complex scale = bessel(std::abs(n), k * radius_).second_hankel();
            for (Index p = 0; p < std::ssize(points); ++p) {
                const Complex radial = bessel(std::abs(n), k * length(points[p])).first_hankel();
                field(p, n + order_) = radial / scale * std::polar(1.0, n * angle(points[p]));
            }
        }
    }

private:
    double radius_;
    int order_;
};

class Disc final : public Body {
public:
    explicit Disc(const Arguments& arguments)
        : centre_(arguments.point("centre")), radius_(arguments.number("radius")) {}

    Placement placement() const override { return {centre_}; }
    double radius() const override { return radius_; }
    std::span<const Contour* const> contours() const override { return contours_; }
    Material material(Point point) const override {
        return {length(point) < radius_ * (1 - 1e-12) ? Material::Kind::solid : Material::Kind::ambient};
    }
    int order(double wavenumber, double /*tolerance*/) const override {
        return 6 + static_cast<int>(2 * wavenumber * radius_);
    }
    Solver* make_solver(const Resolution& resolution) const override {
        return new DiscSolver(radius_, resolution.order);
    }

private:
    Point centre_;
    double radius_;
    Circle circle_{radius_};
    std::array<const Contour*, 1> contours_{&circle_};
};

constexpr std::array parameters{Parameter{"centre", ParameterKind::point, "its place"},
                                Parameter{"radius", ParameterKind::number, "its size", "1", positive}};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<SingleBody<Disc>>("abi-1-disc", "1.0", "A soft disc", parameters);
