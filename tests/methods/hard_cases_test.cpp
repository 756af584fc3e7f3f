// Inputs on which a plausible shortcut gives a wrong number in silence.
#include "gemsem/linalg.hpp"
#include "runs.hpp"

using namespace gemsem;
using namespace gemsem::test;

TEST_CASE("A fast carrier, a faint overtone, a late echo and a long step all arrive") {
    struct Arrival {
        std::string signal;
        double time, value;
    };
    const Arrival arrival =
        GENERATE(Arrival{"exp(-(t - 5)^2)*cos(125.66*(t - 5))", 5, 1},
                 Arrival{"exp(-(t - 5)^2)*(1 + 0.01*cos(50*(t - 5)))", 5, 1.01},
                 Arrival{"exp(-(t - 6)^2) + exp(-(t - 300)^2)", 300, 1}, Arrival{"erfc(6 - t)/2", 300, 1});
    const Results results =
        solved("", fmt::format(R"("incident": {{"type": "plane-wave", "direction": 0, "signal": "{}"}},
        "gem": {{}}, "tolerance": 1e-4, "probes": {{"points": [[0, 0]], "times": [{}]}})",
                               arrival.signal, arrival.time));
    CAPTURE(arrival.signal);
    CHECK(results.converged());
    CHECK(std::abs(results.gem->traces.potential(0, 0) - arrival.value) < 1e-4);
}

TEST_CASE("A wave packet in the initial data is not taken for its alias") {
    const double carrier = GENERATE(31.4, 47.1, 62.8);
    const Results results =
        solved("", fmt::format(R"j("initial": {{"potential": "exp(-x^2 - y^2)*cos({}*x)"}}, "gem": {{}},
        "domain": {{"x": [-3.2, 3.2], "y": [-3.2, 3.2]}}, "tolerance": 1e-3, "probes": {{"points": [[0, 0]], "times": [0]}})j",
                               carrier));
    CHECK(results.gem->omega_max > carrier);
    CHECK(std::abs(results.gem->traces.potential(0, 0) - 1) < 1e-3);
}

TEST_CASE("A slender curve is resolved across its thickness") {
    // As k tends to 0, the force on an ellipse follows from its displaced and added masses, pi a b + pi a^2.
    for (const double b : {0.2, 0.02}) {
        const Results results =
            solved(fmt::format(R"j({{"type": "curve", "x": "cos(s)", "y": "{}*sin(s)"}})j", b),
                   R"("incident": {"type": "plane-wave", "direction": "pi/2"}, "harmonic": {"omega": [1e-4]})");
        CHECK(std::abs(std::abs(results.harmonic->force_y(0, 0)) / (1e-8 * pi * (b + 1)) - 1) < 1e-6);
    }
    const Results shell = solved(
        R"j({"type": "curve", "x": "(1 + 0.1*cos(s))*cos(2.6*sin(s))", "y": "(1 + 0.1*cos(s))*sin(2.6*sin(s))"})j",
        R"("incident": {"type": "plane-wave", "direction": 1}, "harmonic": {"omega": [0.4, 1]})");
    CHECK(std::ranges::max(shell.harmonic->optical_residual) < 1e-6);
}

TEST_CASE("No trapped mode is lost where they crowd") {
    const Results results =
        solved(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "material": {"speed": 0.4}})",
               R"j("initial": {"potential": "exp(-60*((x - 0.55)^2 + y^2))"}, "tolerance": 1e-4,
        "domain": {"x": [0, 1.1], "y": [-0.55, 0.55]}, "gem": {"omega_max": 21}, "probes": {"points": [[0, 0]], "times": [0]})j");
    CHECK(results.gem->subtracted_modes > 300);
    CHECK(*results.gem->initial_error < 1e-4);
}

TEST_CASE("A signal in a nearly closed ring rings on, and not before it starts") {
    const auto trace = [](const std::string& source, const std::string& probe) {
        const Results results =
            solved(R"({"type": "split-ring", "radius": 1, "half_opening": 1e-3})",
                   fmt::format(R"j("incident": {{"type": "line-source", "position": {}, "signal": "exp(-(t - 5)^2)"}},
            "gem": {{}}, "probes": {{"points": [{}], "times": [0, 1, 20, 1e4]}})j",
                               source, probe));
        CHECK(results.converged());
        CHECK(results.gem->subtracted_modes > 5);
        return results.gem->traces.potential;
    };
    const RealMatrix there = trace("[0.2, 0.5]", "[-0.5, 0.3]");
    CHECK(std::abs(there(0, 0)) + std::abs(there(0, 1)) < 1e-7);
    CHECK(std::abs(there(0, 3)) > 1e-2);
    CHECK(difference(there, trace("[-0.5, 0.3]", "[0.2, 0.5]")) < 1e-7);
}

TEST_CASE("A resonance far below the window's scale is found") {
    const auto lowest = [](double top) {
        return solved(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "material": {"density": 1e-6}})",
                      fmt::format(R"("resonances": {{"real": [0, {}], "imag": [-0.5, 0]}})", top))
            .resonances->found.front()
            .omega;
    };
    CHECK(std::abs(lowest(6)) < 1e-3);
    CHECK(std::abs(lowest(6) / lowest(0.01) - 1.0) < 1e-6);
}

TEST_CASE("A slow tail of the spectrum is not chased in vain") {
    const auto run = [](const std::string& signal, double tolerance) {
        return solved("", fmt::format(R"("gem": {{}}, "tolerance": {}, "probes": {{"points": [[0, 0]], "times": [3.5]}},
            "incident": {{"type": "plane-wave", "direction": 0, "signal": "{}"}})",
                                      tolerance, signal));
    };
    const Results small_jump = run("exp(-(t - 3.5)^2)", 1e-4);
    CHECK(small_jump.converged());
    CHECK(small_jump.gem->omega_max < 12);
    CHECK(std::abs(small_jump.gem->traces.potential(0, 0) - 1) < 1e-4);
    const Results kink = run("t < 4 ? sin(pi*t/4) : 0", 1e-8);
    CHECK(warns(kink, "rough-signal"));
    CHECK(kink.gem->omega_max < 500);
    CHECK(std::abs(kink.gem->traces.potential(0, 0) - std::sin(pi * 3.5 / 4)) < kink.gem->error_estimate.total);
}

TEST_CASE("A soft wall is silent beside a line source") {
    const Results results = solved(R"j({"type": "curve", "x": "cos(s)", "y": "0.6*sin(s)", "wall": "soft"})j",
                                   R"("incident": {"type": "line-source", "position": [0, 0.65]}, "tolerance": 1e-3,
        "harmonic": {"omega": [2]}, "probes": {"points": [[0, 0.6], [0.6, 0.48], [1, 0]]})");
    CHECK(largest_entry(results.harmonic->potential) < 1e-4);
}

TEST_CASE("The harmonic field meets its tolerance on a sharp resonance of a cluster") {
    const std::string cage = R"({"type": "cylinder-array", "radius": 0.42, "wall": "soft",
        "centres": [[0.5, 0.5], [-0.5, 0.5], [0.5, -0.5], [-0.5, -0.5]]})";
    const Resonance sharp = solved(cage, R"("resonances": {"real": [1, 8], "imag": [-0.01, 0]}, "tolerance": 1e-10)")
                                .resonances->found.at(0);
    CHECK(sharp.q_factor() > 1e6);
    const auto at = [&](double tolerance) {
        return solved(cage, fmt::format(R"("incident": {{"type": "plane-wave", "direction": 0.2}}, "tolerance": {},
            "harmonic": {{"omega": [{}]}}, "probes": {{"points": [[0, 0]]}})",
                                        tolerance, sharp.omega.real()));
    };
    const Results loose = at(1e-3);
    const ComplexMatrix tight = at(1e-9).harmonic->potential;
    CHECK(loose.converged());
    CHECK(difference(loose.harmonic->potential, tight) < 1e-3 * largest_entry(tight));
}
