// Against solutions that are known in closed form, evaluated with Boost's real Bessel functions, and against tables.
#include <boost/math/special_functions/bessel.hpp>

#include "gemsem/gauss.hpp"
#include "runs.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

using Plain = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double bessel(int n, double x) {
    return boost::math::cyl_bessel_j(n, x, Plain());
}
Complex hankel(int n, double x) {
    return {bessel(n, x), boost::math::cyl_neumann(n, x, Plain())};
}
template <class Function>
auto slope(Function function, int n, double x) {
    return (function(n - 1, x) - function(n + 1, x)) / 2.0;
}

template <class Function>
double integral(Function function, double end, int panels) {
    const GaussRule& rule = gauss_rule(20);
    double sum = 0;
    for (int p = 0; p < panels; ++p) {
        for (int j = 0; j < 20; ++j) sum += rule.weights[j] * function((p + (1 + rule.nodes[j]) / 2) * end / panels);
    }
    return sum * end / panels / 2;
}

}  // namespace

TEST_CASE("Free space follows the Hankel transform of the data") {
    const bool is_rate = GENERATE(false, true);
    const Results results =
        solved("", fmt::format(R"j("medium": {{"speed": 2, "density": 3}}, "tolerance": 1e-9, "gem": {{}},
        "initial": {{"{}": "exp(-2*((x - 1)^2 + (y + 2)^2))"}}, "domain": {{"x": [-3, 5], "y": [-6, 2]}},
        "probes": {{"points": [[1, -2], [2.5, -1], [-6, 3]], "times": [0, 0.4, 1.5, 4.2]}})j",
                               is_rate ? "rate" : "potential"));
    for (Index i = 0; i < 3; ++i) {
        for (Index j = 0; j < 4; ++j) {
            const double r = length(results.probe_points[i] - Point{1, -2});
            const double t = results.probe_times[j];
            const auto wave = [&](auto in_time) {
                return integral(
                    [&](double k) { return std::exp(-k * k / 8) / 4 * bessel(0, k * r) * k * in_time(2 * k); }, 18, 30);
            };
            const double potential = wave([&](double w) { return is_rate ? std::sin(w * t) / w : std::cos(w * t); });
            const double rate = wave([&](double w) { return is_rate ? std::cos(w * t) : -w * std::sin(w * t); });
            CAPTURE(is_rate, r, t);
            CHECK(std::abs(results.gem->traces.potential(i, j) - potential) < 1e-9 * results.gem->peak);
            CHECK(std::abs(results.gem->traces.pressure(i, j) + 3 * rate) <
                  3e-9 * results.gem->peak * results.gem->omega_max);
        }
    }
}

TEST_CASE("Signals in free space arrive as they must") {
    const std::string probes = R"(, "gem": {}, "tolerance": 1e-8, "medium": {"speed": 2},
        "probes": {"points": [[3, 4]], "times": [1, 5, 6.5, 9, 40]})";
    const auto signal = [](double t) { return t > 0 ? std::exp(-3 * (t - 3) * (t - 3)) : 0; };
    const Results plane = solved(
        "", R"j("incident": {"type": "plane-wave", "direction": "pi/2", "signal": "exp(-3*(t - 3)^2)"})j" + probes);
    const Results line = solved(
        "", R"j("incident": {"type": "line-source", "position": [0, 0], "signal": "exp(-3*(t - 3)^2)"})j" + probes);
    // This one never ends.
    const Results tone = solved(
        "", R"j("incident": {"type": "plane-wave", "direction": "pi/2", "signal": "sin(3*t)*erfc(5 - t)"})j" + probes);
    for (Index j = 0; j < 5; ++j) {
        const double t = plane.probe_times[j];
        CAPTURE(t);
        CHECK(std::abs(plane.gem->traces.potential(0, j) - signal(t - 2)) < 1e-8);
        CHECK(std::abs(tone.gem->traces.potential(0, j) - (t > 2 ? std::sin(3 * (t - 2)) * std::erfc(7 - t) : 0)) <
              2e-8);
        const double exact = integral([&](double u) { return signal(t - 2.5 * std::cosh(u)); }, 4, 200) / (2 * pi);
        CHECK(std::abs(line.gem->traces.potential(0, j) - exact) < 1e-9);
    }
}

TEST_CASE("One cylinder equals its series, in field, far field, cross section and force") {
    constexpr double a = 0.7;
    constexpr double k = 4;
    constexpr double index = 1.6;
    constexpr double density = 2.5;
    const int wall = GENERATE(0, 1, 2);
    const std::array<std::string, 3> walls{R"("wall": "hard")", R"("wall": "soft")",
                                           R"("material": {"speed": "1/1.6", "density": 5})"};
    const Results results =
        solved(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.7, )" + walls[wall] + "}",
               R"("medium": {"density": 2}, "incident": {"type": "plane-wave", "direction": 0}, "tolerance": 1e-10,
        "harmonic": {"omega": [4], "far_field": [2]}, "probes": {"points": [[0, 0.7], [-2, 1], [0.3, 0.2]]})");
    std::array<Complex, 3> field{};
    Complex far = 0;
    Complex force = 0;
    double cross_section = 0;
    for (int n = 0; n < 40; ++n) {
        // The ratio of slope to value that the wall imposes.
        const double value = wall == 0 ? 1 : wall == 1 ? 0 : density * bessel(n, index * k * a);
        const double rise = wall == 0 ? 0 : wall == 1 ? 1 : index * slope(bessel, n, index * k * a);
        const Complex c = -(value * slope(bessel, n, k * a) - rise * bessel(n, k * a)) /
                          (value * slope(hankel, n, k * a) - rise * hankel(n, k * a));
        const Complex share = (n == 0 ? 1.0 : 2.0) * std::pow(imaginary_unit, n);
        const Complex on_wall = bessel(n, k * a) + c * hankel(n, k * a);
        for (int i = 0; i < 3; ++i) {
            const double r = length(results.probe_points[i]);
            const Complex radial =
                i < 2 ? bessel(n, k * r) + c * hankel(n, k * r) : on_wall / value * bessel(n, index * k * r);
            field[i] += share * radial * std::cos(n * angle(results.probe_points[i]));
        }
        far += (n == 0 ? 1.0 : 2.0) * c * std::cos(2.0 * n) * std::polar(std::sqrt(2 / (pi * k)), -pi / 4);
        cross_section += (n == 0 ? 1 : 2) * 4 / k * std::norm(c);
        if (n == 1) force = -Complex(0, k * 2) * share * on_wall * pi * a;
    }
    const HarmonicResults& harmonic = *results.harmonic;
    CAPTURE(wall);
    for (int i = 0; i < (wall == 2 ? 3 : 2); ++i) CHECK(std::abs(harmonic.potential(i, 0) - field[i]) < 1e-10);
    CHECK(std::isnan(harmonic.potential(2, 0).real()) == (wall < 2));
    CHECK(warns(results, "probe-in-solid") == (wall < 2));
    CHECK(std::abs(harmonic.far_field(0, 0) - far) < 1e-10);
    CHECK(std::abs(harmonic.cross_section[0] - cross_section) < 1e-10);
    CHECK(std::abs(harmonic.force_x(0, 0) - force) < 1e-9);
    CHECK(std::abs(harmonic.force_y(0, 0)) < 1e-9);
}

TEST_CASE("The forces on two cylinders are those of Linton and Evans (1990, table 1)") {
    const auto forces = [](const std::string& centres, double radius) {
        return *solved(
                    fmt::format(R"({{"type": "cylinder-array", "centres": {}, "radius": {}}})", centres, radius),
                    fmt::format(
                        R"("incident": {{"type": "plane-wave", "direction": "pi/6"}}, "harmonic": {{"omega": [{}]}})",
                        1e-3 / radius))
                    .harmonic;
    };
    const std::array along{0.875, 0.902, 0.953, 1.046};
    const std::array across{0.495, 0.481, 0.459, 0.435};
    for (int j = 0; j < 4; ++j) {
        const HarmonicResults alone = forces("[[0, 0]]", 0.1 * (j + 1));
        const HarmonicResults pair = forces("[[0, 0.5], [0, -0.5]]", 0.1 * (j + 1));
        const double unit = std::hypot(std::abs(alone.force_x(0, 0)), std::abs(alone.force_y(0, 0)));
        CAPTURE(j);
        CHECK(std::abs(std::abs(pair.force_x(0, 0)) / unit - along[j]) < 1e-3);
        CHECK(std::abs(std::abs(pair.force_y(0, 0)) / unit - across[j]) < 1e-3);
    }
}

TEST_CASE("The optical theorem holds for both sources, one of them in a cavity") {
    const std::string source = GENERATE(R"("plane-wave", "direction": 2)", R"("line-source", "position": [3, 3])",
                                        R"("line-source", "position": [-1.2, 0.3])");
    const Results results =
        solved(mixture, R"("tolerance": 1e-9, "harmonic": {"omega": [0.3, 5]}, "incident": {"type": )" + source + "}");
    for (const Index j : {0, 1}) {
        CHECK(results.harmonic->cross_section[j] > 1e-3);
        CHECK(results.harmonic->optical_residual[j] < 1e-9);
    }
}
