// Lossy and layered bodies at one frequency, against the radial equation, the local laws and limits.
#include <array>
#include <boost/math/special_functions/hankel.hpp>

#include "gemsem/gauss.hpp"
#include "losses/lossy_runs.hpp"

namespace gemsem::test {
namespace {

const std::vector<Point> outer_probes{{1.5, 0.4}, {-2, 1}, {0, -1}};

HarmonicResults harmonic_of(const std::string& scatterers, const std::string& keys) {
    return *lossy_run(scatterers, keys).harmonic;
}

Complex hankel(int n, double x) {
    return boost::math::cyl_hankel_1(n, x);
}

struct Shell {
    double inner;
    double outer;
    Complex wavenumber;
    Complex density;
};

/// Carries (density x potential, r d(potential)/dr) of order n outwards, by Runge-Kutta steps in log r.
std::array<Complex, 2> integrate_shell(const Shell& shell, int n, std::array<Complex, 2> state) {
    constexpr int steps = 1500;
    const double step = std::log(shell.outer / shell.inner) / steps;
    using State = std::array<Complex, 2>;
    const auto slope = [&](double position, State at, State change, double share) -> State {
        const Complex z = shell.wavenumber * shell.inner * std::exp(position * step);
        return {shell.density * (at[1] + share * step * change[1]),
                (1.0 * n * n - z * z) * (at[0] + share * step * change[0]) / shell.density};
    };
    for (int i = 0; i < steps; ++i) {
        const State a = slope(i, state, {}, 0);
        const State b = slope(i + 0.5, state, a, 0.5);
        const State c = slope(i + 0.5, state, b, 0.5);
        const State d = slope(i + 1, state, c, 1);
        for (const int j : {0, 1}) state[j] += step / 6 * (a[j] + 2.0 * b[j] + 2.0 * c[j] + d[j]);
    }
    return state;
}

TEST_CASE("a layered cylinder scatters as its radial equation says") {
    const double k = 2.5;
    const Complex drag_density(1.5, 2 / k);
    const Complex impedance(0.7, -(0.2 * k - 1 / k));
    const std::array shells{Shell{0.3, 0.7, k / (0.6 * Complex(1, -0.05)), 3},
                            Shell{0.7, 1, k / 1.2 * std::sqrt(drag_density / 1.5), drag_density}};
    const HarmonicResults results = harmonic_of(unit_disc(R"(
        "material": {"speed": 1.2, "density": 1.5, "flow_resistivity": 2},
        "layers": [{"radius": 0.7, "material": {"speed": 0.6, "density": 3, "speed_loss": 0.05}},
                   {"radius": 0.3, "impedance": {"resistance": 0.7, "mass": 0.2, "stiffness": 1}}])"),
                                                harmonic_keys(k, outer_probes));
    std::vector<Complex> expected;
    expected.reserve(outer_probes.size());
    for (const Point probe : outer_probes) expected.push_back(std::polar(1.0, k * probe.x));
    for (int n = 0; n < 18; ++n) {
        // The pressure i k (density x potential) is the impedance times the inward velocity.
        std::array<Complex, 2> state{impedance, Complex(0, -k * 0.3)};
        for (const Shell& shell : shells) state = integrate_shell(shell, n, state);
        const Complex slope = 1.0 * n * hankel(n, k) - k * hankel(n + 1, k);
        const Complex transition =
            -(state[0] * slope.real() - state[1] * hankel(n, k).real()) / (state[0] * slope - state[1] * hankel(n, k));
        for (std::size_t i = 0; i < expected.size(); ++i) {
            expected[i] += (n == 0 ? 1.0 : 2.0) * std::polar(1.0, n * pi / 2) * transition *
                           hankel(n, k * length(outer_probes[i])) * std::cos(n * angle(outer_probes[i]));
        }
    }
    for (Index i = 0; i < std::ssize(expected); ++i) CHECK(std::abs(results.potential(i, 0) - expected[i]) < 1e-9);
}

TEST_CASE("layers of one fluid are one cylinder, inside and outside, at any frequency") {
    const std::vector<Point> probes{{0, 0}, {0.2, 0.1}, {0.5, 0}, {-0.3, 0.7}, {1, 0}, {2, 1}};
    for (const std::string fluid : {R"("material": {"speed": 0.4, "density": 2})",
                                    R"("material": {"speed": 0.4, "density": 2, "flow_resistivity": 5})"}) {
        for (const double omega : {1e-5, 3.0, 40.0}) {
            const std::string keys = harmonic_keys(omega, probes);
            const std::string layers =
                fmt::format(R"({0}, "layers": [{{"radius": 0.5, {0}}}, {{"radius": 0.01, {0}}}])", fluid);
            CAPTURE(fluid, omega);
            CHECK(difference(harmonic_of(unit_disc(layers), keys).potential,
                             harmonic_of(unit_disc(fluid), keys).potential) < 1e-10);
        }
    }
}

TEST_CASE("the limits of zero and infinite impedance are the soft and the hard wall") {
    const auto gap = [](const std::string& one, const std::string& other) {
        const std::string keys = harmonic_keys(2, outer_probes);
        return difference(harmonic_of(unit_disc(one), keys).potential, harmonic_of(unit_disc(other), keys).potential);
    };
    CHECK(gap(R"("impedance": {})", R"("wall": "soft")") == 0);
    CHECK(gap(R"("impedance": {"resistance": 1e-9})", R"("wall": "soft")") < 1e-8);
    CHECK(gap(R"("impedance": {"resistance": 1e9})", R"("wall": "hard")") < 1e-8);
    CHECK(gap(R"("impedance": {"stiffness": 1e9})", R"("wall": "hard")") < 1e-8);
    // A fluid of enormous drag has a skin, of the impedance (1 + i) sqrt(flow_resistivity / (2 omega)).
    const std::string opaque = R"("material": {"flow_resistivity": 4e8}, "layers": [{"radius": 0.5, "wall": "soft"}])";
    CHECK(gap(opaque, R"("impedance": {"resistance": 1e4, "reactance": -1e4})") < 1e-8);
    CHECK(gap(opaque, R"("wall": "hard")") > 1e-5);
}

TEST_CASE("the absorption is the flux into the walls, for a plane wave and for a line source") {
    constexpr int count = 64;
    const std::array centres{Point{0, 0}, Point{0.4, 1.5}};
    std::vector<Point> probes;
    for (const Point centre : centres) {
        for (int j = 0; j < count; ++j) probes.push_back(centre + polar_point(0.5, 2 * pi * j / count));
    }
    for (const std::string& incident :
         {std::string(R"({"type": "plane-wave", "direction": 1})"), line_source_at({-1.5, 0.4})}) {
        const HarmonicResults results = harmonic_of(
            R"({"type": "cylinder-array", "centres": [[0, 0], [0.4, 1.5]], "radius": 0.5,
                "impedance": {"resistance": 9, "reactance": -3}},
               {"type": "split-ring", "centre": [2, 0], "radius": 0.5, "half_opening": 0.5})",
            R"("medium": {"speed": 2, "density": 3}, )" + harmonic_keys(5, probes, incident));
        // The flux is Re(1 / Z) |p|^2 / 2, and a plane wave carries |p|^2 / (2 density speed).
        double flux = 0;
        for (const Complex value : results.potential.values())
            flux += (6.0 / Complex(9, 3)).real() * std::norm(value) * pi / count;
        CHECK(std::abs(results.absorption[0] / flux - 1) < 1e-9);
        CHECK(results.optical_residual[0] < 1e-9);
    }
}

TEST_CASE("the absorption of a lossy fluid is the work of its bulk modulus") {
    // With a real density, the power lost in a unit area is k Im(density index^2) |potential|^2, as a width.
    const double k = 3;
    const GaussRule& rule = gauss_rule(20);
    constexpr int count = 40;
    std::vector<Point> probes;
    for (const double node : rule.nodes) {
        for (int j = 0; j < count; ++j) probes.push_back(polar_point(0.7 + 0.3 * node, 2 * pi * j / count));
    }
    const HarmonicResults results = harmonic_of(
        unit_disc(R"("material": {"speed": 0.8, "density": 2, "speed_loss": 0.2}, "layers": [{"radius": 0.4}])"),
        harmonic_keys(k, probes));
    const double loss = k * (2.0 / std::pow(0.8 * Complex(1, -0.2), 2)).imag();
    double work = 0;
    for (Index i = 0; i < std::ssize(probes); ++i) {
        work += loss * std::norm(results.potential(i, 0)) * 0.3 * rule.weights[i / count] * length(probes[i]) * 2 * pi /
                count;
    }
    CHECK(std::abs(results.absorption[0] / work - 1) < 1e-9);
    CHECK(results.optical_residual[0] < 1e-10);
}

TEST_CASE("two half circles absorb as a cylinder does, with each lossy wall") {
    for (const std::string wall : {R"("impedance": {"resistance": 300, "stiffness": 3e6})",
                                   R"("material": {"speed": 200, "speed_loss": 0.3, "density_loss": 0.2})",
                                   R"("porous": {"porosity": 0.97, "flow_resistivity": 12000, "tortuosity": 1.1,
                                                 "viscous_length": 1e-4, "thermal_length": 2e-4})"}) {
        const std::string keys =
            R"("medium": "air", )" + harmonic_keys(9000, std::array{Point{0.1, 0.02}, Point{0, 0.05}});
        const HarmonicResults drawn = harmonic_of(
            R"({"type": "polygon", "vertices": [[0.05, 0], [-0.05, 0]], "bulges": [1, 1], )" + wall + "}", keys);
        const HarmonicResults exact =
            harmonic_of(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.05, )" + wall + "}", keys);
        CAPTURE(wall);
        CHECK(difference(drawn.potential, exact.potential) < 1e-10);
        CHECK(std::abs(drawn.absorption[0] / exact.absorption[0] - 1) < 1e-9);
    }
}

TEST_CASE("the cross section and the absorption are widths, however strong the wave is") {
    const auto lit_by = [](const std::string& incident) {
        return harmonic_of(unit_disc(R"("impedance": {"resistance": 400})"),
                           R"("medium": "air", )" + harmonic_keys(500, outer_probes, incident));
    };
    const HarmonicResults unit = lit_by(R"({"type": "plane-wave"})");
    const HarmonicResults weak = lit_by(R"({"type": "plane-wave", "pressure": 1})");
    CHECK(std::abs(weak.cross_section[0] / unit.cross_section[0] - 1) < 1e-9);
    CHECK(std::abs(weak.absorption[0] / unit.absorption[0] - 1) < 1e-9);
}

TEST_CASE("a critically coupled monopole absorbs a wavelength over 2 pi") {
    // The wall takes the incoming wave H^(2)_0 whole if its impedance is i H^(2)_0 / H^(2)_1.
    const double k = 1e-3;
    const Complex matched = imaginary_unit * std::conj(hankel(0, k) / hankel(1, k));
    for (const auto& [factor, share] : {std::pair(1.0, 1.0), std::pair(2.0, 8.0 / 9)}) {
        const std::string wall = fmt::format(R"("impedance": {{"resistance": {}, "reactance": {}}})",
                                             factor * matched.real(), -matched.imag());
        CHECK(std::abs(harmonic_of(unit_disc(wall), harmonic_keys(k, outer_probes)).absorption[0] * k - share) < 1e-5);
    }
}

TEST_CASE("the pressure is continuous into a lossy fluid and between its layers") {
    std::vector<Point> probes;
    for (const double r : {1 + 1e-10, 1 - 1e-10, 0.5 + 1e-10, 0.5 - 1e-10}) probes.push_back(polar_point(r, 2));
    const HarmonicResults results = harmonic_of(unit_disc(R"("material": {"density": 2, "flow_resistivity": 3},
        "layers": [{"radius": 0.5, "material": {"speed_loss": 0.2, "density_loss": 0.3}}])"),
                                                harmonic_keys(2, probes));
    for (const Index i : {0, 2}) {
        CHECK(std::abs(results.pressure(i, 0) - results.pressure(i + 1, 0)) < 1e-8);
        CHECK(std::abs(results.potential(i, 0) - results.potential(i + 1, 0)) > 0.05);
    }
}

TEST_CASE("a line source in layers of the ambient fluid radiates freely") {
    const std::string body =
        unit_disc(R"("material": {"speed": 1}, "layers": [{"radius": 0.6, "material": {"speed": 1}},
                                                                             {"radius": 0.2, "material": {"speed": 1}}])");
    const std::vector<Point> probes{{0.05, 0.1}, {0.3, -0.2}, {0, 0.62}, {1, 0}, {-3, 1}};
    for (const Point source : {Point{0, 0}, Point{0.1, 0}, Point{0.25, 0.25}, Point{-0.8, 0}}) {
        const HarmonicResults results = harmonic_of(body, harmonic_keys(4, probes, line_source_at(source)));
        for (Index i = 0; i < std::ssize(probes); ++i) {
            CHECK(std::abs(results.potential(i, 0) - Complex(0, 0.25) * hankel(0, 4 * length(probes[i] - source))) <
                  1e-10);
        }
        CHECK(results.cross_section[0] < 1e-18);
    }
}

TEST_CASE("the pressure is reciprocal between line sources in any two fluids") {
    const std::string bodies = R"(
        {"type": "cylinder-array", "centres": [[0, 0], [2.6, 0.3]], "radius": 1, "material": {"speed": 0.7, "density": 2},
         "layers": [{"radius": 0.6, "material": {"density": 0.5, "flow_resistivity": 1}}, {"radius": 0.1, "wall": "soft"}]},
        {"type": "cylinder-array", "centres": [[0, 2]], "radius": 0.5, "material": {"speed": 1.6, "density": 3}})";
    const std::vector<Point> places{{0.25, 0.1}, {-0.5, 0.6}, {0.1, 2.1}, {2.6, -0.45}, {-2, -1}};
    ComplexMatrix pressures(std::ssize(places), std::ssize(places));
    for (Index s = 0; s < std::ssize(places); ++s) {
        std::vector<Point> probes = places;
        probes[s] = {5, 5};
        const HarmonicResults results = harmonic_of(bodies, harmonic_keys(2, probes, line_source_at(places[s])));
        std::ranges::copy(results.pressure.column(0), pressures.column(s).begin());
        CAPTURE(s);
        CHECK(results.optical_residual[0] < 1e-9);
        CHECK(results.error_estimate < 1e-10);
        // The loss in the body that holds the source cannot be told from the source's own output.
        CHECK(std::isnan(results.absorption[0]) == (s != 2 && s != 4));
        for (Index i = 0; i < s; ++i) CHECK(std::abs(pressures(i, s) - pressures(s, i)) < 1e-9);
    }
}

TEST_CASE("above a hard ground, losses and a source in a layer act as with their mirror images") {
    const std::string rod = R"("type": "cylinder-array", "radius": 0.5, "impedance": {"resistance": 1}, "centres": )";
    const std::string lens = R"("type": "cylinder-array", "radius": 0.6, "material": {"speed": 0.7, "density": 2},
                                "layers": [{"radius": 0.2}], "centres": )";
    const std::vector<Point> probes{{1, 0.3}, {2, 1.45}};
    const HarmonicResults grounded =
        harmonic_of("{" + rod + "[[0, 0.8]]}, {" + lens + "[[2, 1]]}",
                    R"("ground": {"y": 0}, )" + harmonic_keys(2, probes, line_source_at({2.3, 0.8})));
    const HarmonicResults doubled = harmonic_of(
        "{" + rod + "[[0, 0.8], [0, -0.8]]}, {" + lens + "[[2, 1], [2, -1]]}",
        harmonic_keys(2, probes, "[" + line_source_at({2.3, 0.8}) + ", " + line_source_at({2.3, -0.8}) + "]"));
    CHECK(difference(grounded.potential, doubled.potential) < 1e-9);
    CHECK(std::abs(2 * grounded.absorption[0] / doubled.absorption[0] - 1) < 1e-8);
    CHECK(grounded.optical_residual[0] < 1e-9);
}

TEST_CASE("a line source in a solid or on an interface is refused, and one too close to it falls short") {
    const std::string body = unit_disc(R"("material": {"speed": 0.7}, "layers": [{"radius": 0.5}])");
    const auto keys = [](double x) { return harmonic_keys(2, std::array{Point{0.5, 0.01}}, line_source_at({x, 0})); };
    CHECK_THAT(refusal(body, keys(0.2)), mentions("inside the solid"));
    CHECK_THAT(refusal(body, keys(0.5)), mentions("on the wall"));
    CHECK(harmonic_of(body, keys(0.5001)).error_estimate > 1e-3);
}

TEST_CASE("the loss in a plugin that does not declare it is noticed and reported") {
    const std::string keys = harmonic_keys(2, outer_probes);
    const Results silent = lossy_run(R"({"type": "silent-disc", "resistance": 2, "reactance": 1})", keys);
    const HarmonicResults declared = harmonic_of(unit_disc(R"("impedance": {"resistance": 2, "reactance": 1})"), keys);
    CHECK(difference(silent.harmonic->potential, declared.potential) < 1e-10);
    CHECK(std::abs(silent.harmonic->absorption[0] - declared.absorption[0]) < 1e-9);
    CHECK(warns(silent, "undeclared-loss"));
    CHECK_THROWS_AS(lossy_run(R"({"type": "silent-disc", "resistance": -3})", keys), PluginError);
}

}  // namespace
}  // namespace gemsem::test
