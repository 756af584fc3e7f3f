// Signals and data as people have them: growing, endless, rough, noisy, and of several scales.
#include <boost/math/quadrature/gauss.hpp>

#include "gemsem/linalg.hpp"
#include "methods/transforms/nonuniform_fft.hpp"
#include "runs.hpp"
#include "support/exact_waves.hpp"
#include "support/program.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

/// A plane wave at the origin, with no bodies, is its own signal.
Results free_signal(const std::string& signal, const std::string& times, const std::string& keys) {
    return solved("", fmt::format(R"("incident": {{"type": "plane-wave", "direction": 0, "signal": "{}"}},
        "probes": {{"points": [[0, 0]], "times": {}}}, {})",
                                  signal, times, keys));
}

template <class Function>
double signal_error(const Results& results, Function exact) {
    double error = 0;
    for (Index j = 0; j < std::ssize(results.probe_times); ++j) {
        error = std::max(error, std::abs(results.gem->traces.potential(0, j) - exact(results.probe_times[j])));
    }
    return error;
}

/// The integral of function(omega) 2^-(omega / corner)^8 over omega > 0.
template <class Function>
double filtered_integral(Function function, double corner) {
    double sum = 0;
    for (int panel = 0; panel < 40; ++panel) {
        sum += boost::math::quadrature::gauss<double, 20>::integrate(
            [&](double omega) { return function(omega) * std::exp2(-std::pow(omega / corner, 8)); },
            corner * panel / 20, corner * (panel + 1) / 20);
    }
    return sum;
}

}  // namespace

TEST_CASE("The nonuniform FFT equals its sums") {
    const Index modes = GENERATE(1, 7, 300);
    const std::vector<double> cycles{0, 0.123, 0.5, 0.99999, -0.3, 2.71};
    const ComplexMatrix coefficients = random_matrix(modes, 1, 3);
    const ComplexMatrix weights = random_matrix(std::ssize(cycles), 1, 4);
    const ComplexMatrix at_points = sum_to_points(coefficients, cycles);
    const std::vector<Complex> at_modes = sum_to_modes(cycles, weights.values(), modes);
    ComplexMatrix direct_points(std::ssize(cycles), 1);
    ComplexMatrix direct_modes(modes, 1);
    for (Index j = 0; j < modes; ++j) {
        for (Index m = 0; m < std::ssize(cycles); ++m) {
            direct_points(m, 0) += coefficients(j, 0) * std::polar(1.0, -2 * pi * j * cycles[m]);
            direct_modes(j, 0) += weights(m, 0) * std::polar(1.0, 2 * pi * j * cycles[m]);
        }
    }
    CHECK(difference(at_points, direct_points) < 1e-13 * modes);
    CHECK(difference(ComplexMatrix(as_column(at_modes)), direct_modes) < 1e-13 * modes);
}

TEST_CASE("The peak is that of the solution up to the last time") {
    const std::string gem = GENERATE(R"("gem": {"path": "real"})", R"("gem": {"path": "damped"})");
    const Results growing = free_signal("exp(0.3*(t - 60))*sin(3*t)", "[40, 50.5, 57, 59.4, 60]", gem);
    CHECK((growing.converged() && growing.gem->peak < 1));
    CHECK(signal_error(growing, [](double t) { return std::exp(0.3 * (t - 60)) * std::sin(3 * t); }) < 1e-6);

    const Results early = free_signal("exp(-4*(t - 3)^2) + 1000*exp(-((t - 30)/3)^2)", "[2.5, 3, 10, 20]",
                                      gem + R"(, "tolerance": 1e-3)");
    CHECK((early.converged() && early.gem->peak <= 1));
    CHECK(signal_error(early, [](double t) {
              return std::exp(-4 * (t - 3) * (t - 3)) + 1000 * std::exp(-(t - 30) * (t - 30) / 9);
          }) < 1e-3);
}

TEST_CASE("A pulse that never arrives gives zero, and says so") {
    const Results upstream =
        solved(R"({"type": "cylinder-array", "centres": [[500000, 6000000]], "radius": 2})",
               R"j("incident": {"type": "plane-wave", "direction": 0, "signal": "exp(-((t - 20)/4)^2)"}, "gem": {},
            "probes": {"points": [[499995, 6000000]], "times": [0, 60]})j");
    const Results early = free_signal("exp(-(t - 20)^2)", "[0, 5]", R"("gem": {})");
    for (const Results* results : {&upstream, &early}) {
        CHECK((results->converged() && warns(*results, "pulse-never-arrives")));
        CHECK(results->gem->traces.potential(0, 1) == 0);
    }
}

TEST_CASE("Signals that never end, and a tone burst, meet the tolerance with no setting") {
    const std::string times = R"({"from": 0, "to": 30, "step": 0.05})";
    const Results step = free_signal("erfc(3*(2 - t))/2", times, R"("gem": {})");
    CHECK(step.converged());
    CHECK(signal_error(step, [](double t) { return std::erfc(3 * (2 - t)) / 2; }) < 1e-6);
    const Results sine = free_signal("sin(2*t)", times, R"("gem": {}, "tolerance": 1e-3)");
    CHECK(sine.converged());
    CHECK(signal_error(sine, [](double t) { return std::sin(2 * t); }) < 1e-3);

    const std::string hann = "t < 5 ? sin(pi*t/5)^2*cos(2*pi*t) : 0";
    const Results burst = free_signal(hann, times, R"("gem": {}, "tolerance": 1e-4)");
    CHECK((burst.converged() && burst.warnings.empty()));
    CHECK(signal_error(burst, [](double t) {
              return t < 5 ? std::pow(std::sin(pi * t / 5), 2) * std::cos(2 * pi * t) : 0;
          }) < 1e-4);
    const Results scattered =
        solved(paper_cylinders,
               R"("incident": {"type": "plane-wave", "direction": 0, "signal": ")" + hann +
                   R"("}, "gem": {}, "tolerance": 1e-4, "probes": {"points": [[0, 0], [-1.5, 0]], "times": [3, 10]})");
    CHECK((scattered.converged() && scattered.warnings.empty()));
}

TEST_CASE("A jump is named, with the filter that mends it") {
    const std::string gate = "t > 20 && t < 23";
    const std::string times = "[18, 20, 21.1, 23.2, 30]";
    const Results rough = free_signal(gate, times, R"("gem": {})");
    CHECK((!rough.converged() && rough.warnings.front().code == "rough-signal"));
    CHECK(contains(rough.warnings.front().message, "gem.lowpass_frequency"));
    for (const std::string path : {"real", "damped"}) {
        const Results filtered = free_signal(
            gate, times, R"("tolerance": 1e-8, "gem": {"lowpass_frequency": 1, "path": ")" + path + R"("})");
        CHECK((filtered.converged() && filtered.warnings.empty()));
        CHECK(signal_error(filtered, [](double t) {
                  return filtered_integral(
                      [&](double w) { return (std::sin(w * (t - 20)) - std::sin(w * (t - 23))) / (pi * w); }, 2 * pi);
              }) < 1e-8);
    }
}

TEST_CASE("A noisy record, filtered, is the filtered sum of its samples") {
    constexpr Index count = 4000;
    constexpr double step = 0.01;
    const ComplexMatrix noise = random_matrix(count, 1, 7);
    const auto sample = [&](Index i) { return i < 8 || i >= count - 8 ? 0 : noise(i, 0).real(); };
    const Workspace work;
    std::string table = "t,value\n";
    for (Index i = 0; i < count; ++i) table += fmt::format("{},{}\n", i * step, sample(i));
    work.write("noise.csv", table);
    const Results results =
        solved("", fmt::format(R"("incident": {{"type": "plane-wave", "direction": 0, "signal": {{"file": "{}"}}}},
        "gem": {{"lowpass_frequency": 1}}, "probes": {{"points": [[0, 0]], "times": [20]}})",
                               work.path("noise.csv").string()));
    CHECK((results.converged() && results.warnings.empty()));
    const auto spectrum = [&](double omega) {
        double sum = 0;
        for (Index i = 0; i < count; ++i) sum += sample(i) * std::cos(omega * (i * step - 20));
        return step * sum / pi;
    };
    CHECK(std::abs(results.gem->traces.potential(0, 0) - filtered_integral(spectrum, 2 * pi)) <
          1e-6 * results.gem->peak);
}

TEST_CASE("Sharp-edged data, filtered, follow their Hankel transform") {
    const std::string path = GENERATE("real", "damped");
    const Results results =
        solved("", R"j("initial": {"potential": "(x - 0.2)^2 + y^2 < 1"}, "domain": {"x": [-2, 2], "y": [-2, 2]},
        "tolerance": 1e-5, "probes": {"points": [[1.2, 0.5]], "times": [0, 0.7, 2]}, "gem": {"lowpass_frequency": 1, "path": ")j" +
                       path + R"("})");
    CHECK((results.converged() && results.warnings.empty()));
    CHECK(signal_error(results, [](double t) {
              return filtered_integral([&](double k) { return j1(k) * j0(k * std::hypot(1, 0.5)) * std::cos(k * t); },
                                       2 * pi);
          }) < 1e-5);
}

TEST_CASE("Data that break a wall's condition, filtered, follow the Weber transform") {
    // Outside a soft unit disc, f = exp(-r^2/2) expands in C(kr) = J_0(kr) Y_0(k) - Y_0(kr) J_0(k).
    const Results results =
        solved(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "wall": "soft"})",
               R"j("initial": {"potential": "exp(-(x^2 + y^2)/2)"}, "domain": {"x": [-7, 7], "y": [-7, 7]},
            "gem": {"lowpass_frequency": 0.8}, "probes": {"points": [[0, 1.3]], "times": [0, 0.3, 2]})j");
    CHECK((results.converged() && results.warnings.empty()));
    const auto mode = [](double k, double r) { return j0(k * r) * y0(k) - y0(k * r) * j0(k); };
    CHECK(signal_error(results, [&](double t) {
              const auto spectrum = [&](double k) {
                  const double amplitude = boost::math::quadrature::gauss<double, 60>::integrate(
                      [&](double r) { return std::exp(-r * r / 2) * mode(k, r) * r; }, 1, 7);
                  return k * amplitude * mode(k, 1.3) / (j0(k) * j0(k) + y0(k) * y0(k)) * std::cos(k * t);
              };
              return filtered_integral(spectrum, 1.6 * pi);
          }) < 1e-6 * results.gem->peak);
}

TEST_CASE("Smooth data are never called rough") {
    const Results two_scales =
        solved("", R"j("initial": {"potential": "exp(-0.3*(x^2 + y^2)) + 0.5*exp(-25*((x - 1)^2 + y^2))"},
        "domain": {"x": [-9, 9], "y": [-9, 9]}, "gem": {}, "probes": {"points": [[0, 0], [1, 0.1]], "times": [0, 0.2, 1]})j");
    const ExactScene scene{.bumps = {{.width = 1 / std::sqrt(0.3)}, {.centre = {1, 0}, .height = 0.5, .width = 0.2}}};
    CHECK(two_scales.warnings.empty());
    CHECK(difference(two_scales.gem->traces.potential,
                     scene.potential(two_scales.probe_points, two_scales.probe_times)) < 1e-6);

    const Results compact =
        solved("", R"j("initial": {"potential": "x^2 + y^2 < 1 ? exp(1 - 1/(1 - x^2 - y^2)) : 0"}, "tolerance": 1e-4,
        "domain": {"x": [-1.5, 1.5], "y": [-1.5, 1.5]}, "gem": {}, "probes": {"points": [[0.8, 0]], "times": [0]})j");
    CHECK(compact.warnings.empty());
    CHECK(std::abs(compact.gem->traces.potential(0, 0) - std::exp(1 - 1 / 0.36)) < 1e-4);
}

TEST_CASE("Data on a wall are seen beside a signal, and where the wall focuses them") {
    const Results with_signal =
        solved(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "wall": "soft"})",
               R"j("incident": {"type": "plane-wave", "direction": 0, "signal": "exp(-(t - 12)^2)"}, "gem": {},
            "initial": {"potential": "exp(-2*((x + 3.3)^2 + y^2))"}, "domain": {"x": [-7, 2], "y": [-4, 4]},
            "probes": {"points": [[-1.03, 0]], "times": [0, 15]})j");
    CHECK(warns(with_signal, "wall-condition"));
    CHECK(std::abs(with_signal.gem->traces.potential(0, 0) - std::exp(-2 * 2.27 * 2.27)) <
          with_signal.gem->error_estimate.total);

    // Until the wall's front reaches the centre at t = 1, the field there is that of free space.
    const Results focused =
        solved(R"({"type": "split-ring", "radius": 1, "half_opening": 0.3, "orientation": "pi"})",
               R"j("initial": {"potential": "exp(-8*(x^2 + y^2))"}, "domain": {"x": [-2, 2], "y": [-2, 2]}, "gem": {},
            "tolerance": 3e-4, "probes": {"points": [[0, 0]], "times": [0.9, 0.97, 1]})j");
    const ExactScene free{.bumps = {{.width = 1 / std::sqrt(8.0)}}};
    const double error =
        difference(focused.gem->traces.potential, free.potential(focused.probe_points, focused.probe_times));
    CHECK(error < focused.gem->error_estimate.total);
    CHECK(error > focused.gem->error_estimate.total / 20);
}
