// Roots that the resonance stage must not pass in silence, from a body whose one equation is given.
#include <functional>

#include "cluster/fit.hpp"
#include "methods/resonances/modes.hpp"
#include "placement/helpers.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

using Equation = std::function<Complex(Complex k)>;

/// M = diag(equation(k), 3), and only the first unknown radiates.
class OscillatorSolver final : public Solver {
public:
    OscillatorSolver(Equation equation, int order) : equation_(std::move(equation)), order_(order) {}

    Index unknowns() const override { return 2; }
    void blocks(Complex k, const Blocks& blocks) const override {
        blocks.system(0, 0) = equation_(k);
        blocks.system(1, 1) = 3;
        blocks.forcing(0, order_) = 1;
        blocks.outgoing(order_, 0) = 1;
    }
    void near_field(Complex /*k*/, std::span<const Point> /*points*/, ComplexView /*field*/) const override {}

private:
    Equation equation_;
    int order_;
};

class Oscillator final : public Body {
public:
    explicit Oscillator(Equation equation) : equation_(std::move(equation)) {}

    Placement placement() const override { return {}; }
    double radius() const override { return 1; }
    std::span<const Contour* const> contours() const override { return {}; }
    Material material(Point /*point*/) const override { return {}; }
    int order(double /*wavenumber*/, double /*tolerance*/) const override { return 20; }
    Solver* make_solver(const Resolution& resolution) const override {
        return new OscillatorSolver(equation_, resolution.order);
    }

private:
    Equation equation_;
};

Case oscillator_case(Equation equation) {
    Case problem =
        parsed_case(R"("resonances": {"real": [1, 3], "imag": [-0.5, 0]}, "scatterers": [)" + paper_ring + "]");
    problem.bodies[0].body = std::make_shared<Oscillator>(std::move(equation));
    return problem;
}

}  // namespace

TEST_CASE("A root above the real axis is reported, and not mirrored") {
    const Results results = solve(oscillator_case([](Complex k) { return k - Complex(2, 0.01); }));
    CHECK(results.resonances->found.empty());
    CHECK_FALSE(results.converged());
    REQUIRE(results.warnings.size() == 1);
    CHECK_THAT(results.warnings[0].message, Catch::Contains("above the real axis, at omega = 2+0.01i"));
}

TEST_CASE("A root that is on the axis to its accuracy has an unresolved Q") {
    const Results results = solve(oscillator_case([](Complex k) { return k - Complex(2, 1e-10); }));
    REQUIRE(results.resonances->found.size() == 1);
    CHECK(results.resonances->found[0].omega.imag() < 0);
    CHECK(warns(results, "q-unresolved"));
}

TEST_CASE("A root that does not settle keeps its error, and its residual is that of the matrix") {
    // Newton's method only halves the distance to a root at which two modes have become one.
    const Complex root(2, -0.1);
    const Case problem = oscillator_case([&](Complex k) { return (k - root) * (k - root); });
    const Cluster cluster = fit_cluster(problem.bodies, {.wavenumber = 3, .tolerance = 1e-8});
    const std::vector<Eigenspace> spaces = find_modes(cluster, std::array{ConfirmedRoot{root + 0.2}}, 1e-8);
    REQUIRE(spaces.size() == 1);
    CHECK(spaces[0].error == Approx(std::abs(spaces[0].k / root - 1.0)).epsilon(0.01));
    CHECK(spaces[0].error > 1e-6);
    CHECK(spaces[0].residual == Approx(std::norm(spaces[0].modes[0].k - root) / 3).epsilon(0.01));
}
