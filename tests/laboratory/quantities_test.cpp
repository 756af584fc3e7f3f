// Pressures, insertion losses and sounds against closed forms and second runs.
#include <fmt/format.h>

#include <cstring>

#include "laboratory/air.hpp"

namespace gemsem::test {
namespace {

/// A one-sided pulse: its mean is not zero, so the potential does not return to 0 after it.
double click(double t) {
    return std::exp(-std::pow((t - 2e-3) / 3e-4, 2));
}
const std::string click_formula = R"j("exp(-((t - 2e-3)/3e-4)^2)")j";
const std::string eight_milliseconds = R"("times": {"from": 0, "to": 8e-3, "step": "1/16000"})";

template <class Exact>
double trace_error(const Results& results, Exact exact) {
    double worst = 0;
    for (Index p = 0; p < std::ssize(results.probe_points); ++p) {
        for (Index j = 0; j < std::ssize(results.probe_times); ++j) {
            const double error =
                results.gem->traces.pressure(p, j) - exact(results.probe_points[p], results.probe_times[j]);
            if (!(std::abs(error) <= worst)) worst = std::abs(error);
        }
    }
    return worst;
}

Complex hankel_0(double x) {
    return {std::cyl_bessel_j(0, x), std::cyl_neumann(0, x)};
}

}  // namespace

TEST_CASE("plane waves give back the pressures asked for, and add") {
    const Results results =
        results_in_air(fmt::format(R"("gem": {{}}, "probes": {{"points": [[1, 2], [1.3, 1.8]], {}}}, "incident": [
        {{"type": "plane-wave", "direction": 0, "through": [1, 2], "pressure": {}, "amplitude": 2}},
        {{"type": "plane-wave", "direction": "-pi/2", "through": [0, 2], "pressure": {}, "amplitude": -1, "delay": 3e-3}}])",
                                   eight_milliseconds, click_formula, click_formula));
    CHECK(trace_error(results, [](Point at, double t) {
              return 2 * click(t - (at.x - 1) / air_speed) - click(t - 3e-3 + (at.y - 2) / air_speed);
          }) < 2e-5);
}

TEST_CASE("the program speaks of hertz in SI units") {
    const std::string text = R"({"medium": "air", "gem": {"omega_max": "2*pi*5000"}, "probes": {"points": [[0, 0]], )" +
                             eight_milliseconds + R"(}, "incident": {"type": "plane-wave", "pressure": )" +
                             click_formula + "}}";
    const Workspace work;
    CHECK(contains(work.run_case(text).out, "up to 5 kHz"));
    CHECK(contains(work.check_case(text).out, "5 kHz"));
}

TEST_CASE("a line source gives back the pressure asked for at its distance") {
    const Results results =
        results_in_air(fmt::format(R"("gem": {{}}, "probes": {{"points": [[1.5, 0], [0.7, 0.4]], {}}},
        "incident": {{"type": "line-source", "position": [1, 0], "distance": 0.5, "pressure": {}}})",
                                   eight_milliseconds, click_formula));
    CHECK(trace_error(results, [](Point /*at*/, double t) { return click(t); }) < 1e-5);
}

TEST_CASE("a record of pressure counts from its first sample, even before t = 0") {
    const Workspace work;
    std::string record = "Time (ms),CH1 (mV)\n";
    for (int n = -200; n <= 200; ++n) record += fmt::format("{},{}\n", n / 100.0, 50 * click(2e-3 + n * 1e-5));
    work.write("scope.csv", record);
    const StoredRun run = run_in_air(
        work, R"("gem": {}, "incident": {"type": "plane-wave", "pressure": {"file": "scope.csv", "scale": 20}},
        "probes": {"points": [[0, 0], [1, 0]], )" +
                  eight_milliseconds + "}");
    CHECK(trace_error(run.results, [](Point at, double t) { return click(2e-3 + t - at.x / air_speed); }) < 1e-5);
}

TEST_CASE("an initial pressure is the pressure at t = 0") {
    const Results results = results_in_air(R"j("initial": {"pressure": "3*exp(-(x^2 + y^2)/0.01)"}, "gem": {},
        "domain": {"x": [-0.45, 0.45], "y": [-0.45, 0.45]}, "probes": {"points": [[0, 0], [0.1, 0.05]], "times": [0, 2e-4]})j");
    for (const Index p : {0, 1}) {
        const Point at = results.probe_points[p];
        CHECK(std::abs(results.gem->traces.pressure(p, 0) - 3 * std::exp(-dot(at, at) / 0.01)) < 3e-5);
    }
}

TEST_CASE("harmonic pressures have the amplitude and the phase asked for, and add") {
    const Workspace work;
    const Results results =
        run_in_air(work,
                   R"("harmonic": {"frequency": [440, 1000.1]}, "probes": {"points": [[3, 0], [0, 1]]}, "incident": [
        {"type": "plane-wave", "direction": "pi/2", "through": [5, 0.25], "pressure": 2, "phase": 0.5},
        {"type": "line-source", "position": [1, 0], "pressure": 3, "distance": 2, "delay": 1e-3}])")
            .results;
    const HarmonicResults& harmonic = *results.harmonic;
    for (const Index j : {0, 1}) {
        const double k = harmonic.omega[j] / air_speed;
        for (const Index p : {0, 1}) {
            const Point at = results.probe_points[p];
            const Complex exact =
                std::polar(2.0, 0.5 + k * (at.y - 0.25)) +
                std::polar(3.0, 1e-3 * harmonic.omega[j]) * hankel_0(k * length(at - Point{1, 0})) / hankel_0(2 * k);
            CHECK(std::abs(harmonic.pressure(p, j) - exact) < 1e-9);
            CHECK(std::abs(harmonic.insertion_loss(p, j)) < 1e-9);
        }
    }
    CHECK(work.table("out/harmonic.csv").texts("frequency") == Words{"440", "440", "1000.1", "1000.1"});
}

TEST_CASE("among bodies, sources add, and the insertion loss is that from two runs") {
    const std::string plane = R"({"type": "plane-wave", "direction": 0.3, "pressure": 1})";
    const std::string line =
        R"({"type": "line-source", "position": [-0.5, 0], "pressure": 2, "distance": 1, "phase": 1})";
    const auto solved = [](const std::string& bodies, const std::string& waves) {
        return *results_in_air(bodies + R"("harmonic": {"frequency": [300, 900], "fields": false},
            "probes": {"points": [[0.8, 0.1], [0.32, 0.03], [0, 0.2]]}, "incident": [)" +
                               waves + "]")
                    .harmonic;
    };
    const HarmonicResults both = solved(two_tubes, plane + ", " + line);
    const HarmonicResults first = solved(two_tubes, plane);
    const HarmonicResults second = solved(two_tubes, line);
    const HarmonicResults empty = solved("", plane + ", " + line);
    for (const Index j : {0, 1}) {
        for (const Index p : {0, 1}) {
            CHECK(std::abs(both.pressure(p, j) - first.pressure(p, j) - second.pressure(p, j)) < 2e-6);
            const double from_two_runs = 20 * std::log10(std::abs(empty.pressure(p, j) / both.pressure(p, j)));
            CHECK(std::abs(both.insertion_loss(p, j) - from_two_runs) < 1e-9);
        }
        CHECK(std::abs(both.pressure(1, j) / both.potential(1, j) - Complex(0, 4 * both.omega[j])) < 1e-8);
        CHECK(std::isnan(both.insertion_loss(2, j)));
    }
}

TEST_CASE("the ground stays in the field that an insertion loss is measured against") {
    for (const std::string wall : {"hard", "soft"}) {
        const std::string setting =
            R"("ground": {"y": 0, "wall": ")" + wall + R"("}, "harmonic": {"frequency": [200, 450], "fields": true},
            "incident": {"type": "line-source", "position": [-1, 0.3], "pressure": 1, "distance": 1}, "tolerance": 1e-4,
            "probes": {"points": [[2, 0.5]]}, "snapshots": {"x": [1, 2], "y": [-0.5, 0.5], "spacing": 1})";
        const Workspace work;
        const StoredRun run =
            run_in_air(work, setting + R"(, "scatterers": [{"type": "screen", "vertices": [[0, 0], [0, 0.7]]}])");
        const HarmonicResults& barrier = *run.results.harmonic;
        const HarmonicResults open = *results_in_air(setting).harmonic;
        CHECK(run.scene.ground.value().soft == (wall == "soft"));
        for (const Index j : {0, 1}) {
            const double from_two_runs = 20 * std::log10(std::abs(open.pressure(0, j) / barrier.pressure(0, j)));
            CHECK(std::abs(barrier.insertion_loss(0, j) - from_two_runs) < 1e-9);
            const std::vector<Complex> field = StoredFields(work.path("out")).harmonic(j, FieldQuantity::pressure);
            CHECK(std::isnan(field.front().real()));
            CHECK(std::abs(field.back() - barrier.pressure(0, j)) < 1e-4);
        }
    }
}

TEST_CASE("an insertion loss that the error may decide gets a warning, and one of nothing is empty") {
    const std::string tone = R"("harmonic": {"frequency": 500, "fields": false}, )";
    const Workspace work;
    run_in_air(work,
               tone + R"("incident": {"type": "plane-wave"}, "tolerance": 1e-3, "probes": {"points": [[0.10000001, 0]]},
        "scatterers": [{"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.1, "wall": "soft"}])");
    CHECK(work.summary().has_warning("insertion-loss-unresolved"));
    run_in_air(work, two_tubes + tone + R"("probes": {"points": [[1, 0]]},
        "incident": [{"type": "plane-wave", "direction": 1}, {"type": "plane-wave", "direction": -1, "amplitude": -1}])");
    CHECK(work.table("out/harmonic.csv").texts("insertion_loss_db") == Words{""});
}

TEST_CASE("fields.nc has the probes' pressure, on sorted coordinates without repeats") {
    const Workspace work;
    const Results results =
        run_in_air(work, two_tubes + R"("incident": {"type": "plane-wave", "pressure": )" + click_formula + R"(},
        "gem": {}, "tolerance": 1e-4, "harmonic": {"frequency": [900, 300, 900]},
        "probes": {"points": [[0.3, 0], [0.6, 0]], "times": [2e-3, 3e-3, 3.5e-3]},
        "snapshots": {"times": [3.5e-3, 2e-3, 3e-3, 2e-3], "x": [0.3, 0.6], "y": [0, 0.3], "spacing": 0.3})")
            .results;
    const StoredFields fields(work.path("out"));
    CHECK(fields.times() == std::vector{2e-3, 3e-3, 3.5e-3});
    CHECK(fields.harmonic_omega() == std::vector{2 * pi * 300, 2 * pi * 900});
    for (const Index p : {0, 1}) {
        for (const Index j : {0, 1, 2}) {
            CHECK(std::abs(fields.snapshot(Method::gem, j, FieldQuantity::pressure)[p] -
                           results.gem->traces.pressure(p, j)) < 1e-4);
        }
        for (const Index j : {0, 1}) {
            CHECK(std::abs(fields.harmonic(j, FieldQuantity::pressure)[p] - results.harmonic->pressure(p, 1 - j)) <
                  1e-4);
        }
    }
}

TEST_CASE("a band and a least Q find the resonances of a deeper window that have that Q") {
    const std::string tube =
        R"("scatterers": [{"type": "split-ring", "radius": 0.05, "half_opening": 0.4}], "resonances": )";
    const Workspace work;
    const StoredRun band = run_in_air(work, tube + R"({"frequency": [200, 3500], "min_q": 8, "fields": false})");
    std::vector<Resonance> wanted =
        results_in_air(tube + R"({"real": [1256, 21991], "imag": [-3000, 0], "fields": false})").resonances->found;
    CHECK(std::erase_if(wanted, [](const Resonance& resonance) { return resonance.q_factor() < 8; }) > 0);
    REQUIRE(band.results.resonances->found.size() == wanted.size());
    REQUIRE(!wanted.empty());
    const std::vector<double> frequencies = work.table("out/resonances.csv").numbers("frequency");
    for (std::size_t n = 0; n < wanted.size(); ++n)
        CHECK(std::abs(2 * pi * frequencies[n] / wanted[n].omega.real() - 1) < 1e-7);
}

TEST_CASE("a probe's pressure is saved as WAV in pascals") {
    const Workspace work;
    const std::string pulse =
        R"("gem": {}, "incident": {"type": "plane-wave", "amplitude": 5, "pressure": )" + click_formula + "}, ";
    run_in_air(work, pulse + R"("probes": {"points": [[0, 0], [0.343, 0]], )" + eight_milliseconds + "}");
    const std::string bytes = work.read("out/probe-2.wav");
    std::uint32_t rate = 0;
    std::memcpy(&rate, bytes.data() + 24, sizeof rate);
    CHECK(rate == 16000);
    std::array<float, 129> samples{};
    REQUIRE(bytes.size() == bytes.find("data") + 8 + sizeof samples);
    std::memcpy(samples.data(), bytes.data() + bytes.size() - sizeof samples, sizeof samples);
    for (std::size_t n = 0; n < samples.size(); ++n) CHECK(std::abs(samples[n] - 5 * click(n / 16000.0 - 1e-3)) < 5e-5);

    run_in_air(work, pulse + R"("probes": {"points": [[0, 0]], "wav": false, )" + eight_milliseconds + "}");
    CHECK_FALSE(work.has("out/probe-1.wav"));
    const std::string uneven = R"("probes": {"points": [[0, 0]], "wav": true, "times": [0, 1e-3, 3e-3]}})";
    CHECK(contains(work.check_case(R"({"medium": "air", )" + pulse + uneven).err,
                   "probes.wav: sound needs evenly spaced times"));
    CHECK(contains(work.check_case("{" + pulse + uneven).err, "probes.wav: sound needs seconds and pascals"));
}

}  // namespace gemsem::test
