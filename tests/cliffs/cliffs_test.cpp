// The right values of cases/benchmarks/cliff-*.json and of their like.
#include "cliffs/fluid_cylinder.hpp"
#include "gemsem/gauss.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

const std::string bubble =
    R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "material": {"speed": "343/1480", "density": 0.0012}})";
constexpr FluidCylinder exact_bubble{1480.0 / 343, 0.0012};

}  // namespace

TEST_CASE("A bubble at ka = 300 equals its series") {
    const Results results = solved(bubble, R"("incident": {"type": "plane-wave", "direction": 0}, "tolerance": 1e-8,
        "harmonic": {"omega": 300}, "probes": {"points": [[-2, 0], [0.3, 0.4], [1.5, 1]]})");
    CHECK(results.converged());
    CHECK(exact_bubble.plane_wave_error(results) < 1e-8);
}

TEST_CASE("A line source inside a bubble at ka = 100 radiates its series") {
    constexpr double k = 100;
    const Results results = solved(bubble, R"("incident": {"type": "line-source", "position": [0.1, 0]},
        "harmonic": {"omega": 100}, "probes": {"points": [[1.5, 1]]}, "tolerance": 1e-8)");
    // By reciprocity, from the field at the source of a source at the probe.
    const Point probe = results.probe_points[0];
    Complex exact = 0;
    for (int n = 0; n < 100; ++n) {
        exact += (n == 0 ? 1 : 2) * std::cos(n * angle(probe)) * FluidCylinder::hankel(n, k * length(probe)) *
                 exact_bubble.radial(n, k, 0.1);
    }
    exact *= imaginary_unit / 4.0 * exact_bubble.density;
    CHECK(results.converged());
    CHECK(std::abs(results.harmonic->potential(0, 0) - exact) < 1e-6 * std::abs(exact));
}

TEST_CASE("A Gaussian inside a steel cylinder equals its expansion in exact waves") {
    constexpr FluidCylinder steel{1480.0 / 5900, 7.8};
    constexpr double sharpness = 20;
    constexpr double offset = 0.1;
    const Results results = solved(
        R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "material": {"speed": "5900/1480", "density": 7.8}})",
        R"j("initial": {"potential": "exp(-20*((x - 0.1)^2 + y^2))"}, "domain": {"x": [-2, 2], "y": [-2, 2]}, "gem": {},
        "probes": {"points": [[0.3, 0.4], [2, 1]], "times": [0.1, 1.5, 4]}, "tolerance": 1e-5)j");
    CHECK(results.converged());

    // A Gaussian's integral against a wave is the wave at its centre, times its own transform.
    RealMatrix exact(2, 3);
    const GaussRule& rule = gauss_rule(16);
    constexpr double panel = 0.4;
    for (int p = 0; p < 350; ++p) {
        for (int j = 0; j < 16; ++j) {
            const double k = panel * (p + (1 + rule.nodes[j]) / 2);
            const double transform = pi / sharpness * std::exp(-std::pow(steel.index * k, 2) / (4 * sharpness));
            const double weight =
                panel / 2 * rule.weights[j] * k / (2 * pi) * steel.density * steel.index * steel.index * transform;
            for (int n = 0; n < 10; ++n) {
                const Complex amplitude = (n == 0 ? 1 : 2) * weight * std::conj(steel.radial(n, k, offset));
                for (Index i = 0; i < 2; ++i) {
                    const Point probe = results.probe_points[i];
                    const double wave =
                        (amplitude * steel.radial(n, k, length(probe))).real() * std::cos(n * angle(probe));
                    for (Index t = 0; t < 3; ++t) exact(i, t) += wave * std::cos(k * results.probe_times[t]);
                }
            }
        }
    }
    CHECK(difference(results.gem->traces.potential, exact) < 1e-5);
}

TEST_CASE("A ring that is nearly all opening scatters as Rayleigh's strip") {
    constexpr double half_width = 0.001;
    constexpr double k = 3;
    const Results results = solved(R"({"type": "split-ring", "radius": 1, "half_opening": "pi - 0.001"})",
                                   R"("incident": {"type": "plane-wave", "direction": 0}, "tolerance": 1e-10,
        "harmonic": {"omega": 3}, "probes": {"points": [[0, 0], [2, 1], [-1.5, 0.2]]})");
    CHECK(results.converged());
    // The jump across a narrow hard strip is elliptic, and radiates as a dipole. The next term is (k half_width)^2 of
    // it.
    for (Index i = 0; i < 3; ++i) {
        const Point probe = results.probe_points[i];
        const Point way = probe - Point{-1, 0};
        const Complex dipole = -pi / 4 * std::pow(k * half_width, 2) * std::polar(1.0, -k) *
                               FluidCylinder::hankel(1, k * length(way)) * way.x / length(way);
        const Complex scattered = results.harmonic->potential(i, 0) - std::polar(1.0, k * probe.x);
        CHECK(std::abs(scattered - dipole) < 1e-4 * std::abs(dipole));
    }
}

TEST_CASE("A ring's two solvers agree where one takes over from the other") {
    const auto ring = [](const std::string& half_opening) {
        return solved(
            R"({"type": "split-ring", "radius": 1, "half_opening": ")" + half_opening + R"("})",
            R"j("initial": {"potential": "exp(-8*(x - 0.3)^2 - 8*y^2)"}, "domain": {"x": [-1.5, 2], "y": [-2, 2]},
            "gem": {}, "resonances": {"real": [0.5, 5], "imag": [-1.2, 0], "fields": false}, "tolerance": 1e-4,
            "probes": {"points": [[0, 0], [-0.99, 0.1], [-2, 1]], "times": [1, 2, 3]})j");
    };
    const Results by_opening = ring("2*pi/3 - 1e-9");
    const Results by_wall = ring("2*pi/3 + 1e-9");
    CHECK(difference(by_opening.gem->traces.potential, by_wall.gem->traces.potential) < 1e-4);
    REQUIRE(by_opening.resonances->found.size() == by_wall.resonances->found.size());
    REQUIRE(!by_wall.resonances->found.empty());
    for (std::size_t i = 0; i < by_wall.resonances->found.size(); ++i) {
        CHECK(std::abs(by_opening.resonances->found[i].omega - by_wall.resonances->found[i].omega) < 1e-6);
    }
}
