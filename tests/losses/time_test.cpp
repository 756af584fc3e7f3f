// Pulses among absorbing bodies.
#include "gemsem/gauss.hpp"
#include "losses/lossy_runs.hpp"

namespace gemsem::test {
namespace {

const std::string lined_wall = R"("impedance": {"resistance": 1.5, "mass": 0.2, "stiffness": 2})";
const std::string drag_coat = R"("material": {"density": 1.5, "flow_resistivity": 3}, "layers": [{"radius": 0.4}])";

std::string probe_keys(std::span<const Point> points, const std::string& times) {
    return fmt::format(R"("probes": {{"points": {}, "times": {}}})", point_list(points), times);
}

TEST_CASE("nothing arrives before it can, behind or inside an absorbing body") {
    // The signal is below 1e-9 until t = 0.7, and no fluid here is faster than 1.
    const std::vector<Point> probes{{2, 0}, {0, 0.7}};
    for (const std::string& wall : {lined_wall, drag_coat}) {
        const Results results =
            lossy_run(unit_disc(wall), R"j("gem": {}, "tolerance": 1e-7, "incident":
            {"type": "line-source", "position": [-3, 0], "signal": "exp(-4*(t - 3)^2)"}, )j" +
                                           probe_keys(probes, R"({"from": 0, "to": 10, "step": 0.25})"));
        const RealMatrix& traces = results.gem->traces.potential;
        CHECK(results.gem->path == "damped");
        for (Index i = 0; i < (wall == drag_coat ? 2 : 1); ++i) {
            double peak = 0;
            for (Index j = 0; j < traces.columns(); ++j) {
                peak = std::max(peak, std::abs(traces(i, j)));
                if (0.25 * j < 0.7 + length(probes[i] - Point{-3, 0})) CHECK(std::abs(traces(i, j)) < 2e-8);
            }
            CHECK(peak > 1e-3);
        }
    }
}

TEST_CASE("the energy never rises, and a resistance takes what the fluid loses") {
    // A ring of data closes in on the disc. The field is symmetric, so probes along one ray give the energy.
    const GaussRule& rule = gauss_rule(90);
    constexpr double step = 1e-3;
    constexpr double reach = 12;
    std::vector<Point> probes{{1, 0}};
    for (const double node : rule.nodes) {
        const double r = 1 + step + (reach - 1) * (node + 1) / 2;
        probes.insert(probes.end(), {{r, 0}, {r - step, 0}, {r + step, 0}});
    }
    const Results results =
        lossy_run(unit_disc(R"("impedance": {"resistance": 2})"),
                  R"j("initial": {"potential": "exp(-2*(hypot(x, y) - 4)^2)"}, "domain": {"x": [-7, 7], "y": [-7, 7]},
            "gem": {}, "tolerance": 1e-5, )j" +
                      probe_keys(probes, R"({"from": 0, "to": 5.5, "step": 0.05})"));
    const Traces& traces = results.gem->traces;
    const auto energy = [&](Index j) {
        double sum = 0;
        for (Index i = 0; i < std::ssize(rule.nodes); ++i) {
            const double velocity = (traces.potential(3 * i + 3, j) - traces.potential(3 * i + 2, j)) / (2 * step);
            const double pressure = traces.pressure(3 * i + 1, j);
            sum += pi * probes[3 * i + 1].x * (pressure * pressure + velocity * velocity) * rule.weights[i] *
                   (reach - 1) / 2;
        }
        return sum;
    };
    const double initial = energy(0);
    double taken = 0;
    for (Index j = 1; j < traces.potential.columns(); ++j) {
        const auto power = [&](Index at) { return 2 * pi * std::pow(traces.pressure(0, at), 2) / 2; };
        taken += 0.05 * (power(j - 1) + power(j)) / 2;
        CHECK(energy(j) < energy(j - 1) + 1e-4 * initial);
        CHECK(std::abs(energy(j) + taken - initial) < 2e-3 * initial);
    }
    CHECK(taken > 0.3 * initial);
}

TEST_CASE("in time, the pressure is continuous into a lossy fluid") {
    const std::vector<Point> probes{{-1 - 1e-9, 0}, {-1 + 1e-9, 0}};
    const Results results =
        lossy_run(unit_disc(drag_coat), R"j("gem": {}, "tolerance": 1e-6, "incident":
        {"type": "plane-wave", "signal": "exp(-2*(t - 5)^2)"}, )j" +
                                            probe_keys(probes, R"({"from": 0, "to": 9, "step": 0.5})"));
    const RealMatrix& pressure = results.gem->traces.pressure;
    for (Index j = 0; j < pressure.columns(); ++j) CHECK(std::abs(pressure(0, j) - pressure(1, j)) < 2e-5);
    CHECK(std::abs(pressure(1, 7)) > 0.5);
}

const std::string distant_bump = R"j("initial": {"potential": "exp(-2*((x + 4)^2 + y^2))"}, "tolerance": 1e-6,
                                     "domain": {"x": [-7, -1.01], "y": [-3, 3]}, )j";

TEST_CASE("the SEM converges to the GEM beside an absorbing wall, or is refused") {
    const auto keys = [](double depth) {
        return distant_bump +
               fmt::format(R"("gem": {{}}, "sem": {{}}, "resonances": {{"real": [0, 6], "imag": [{}, 0]}}, )", -depth) +
               probe_keys(std::array{Point{0, 1.5}, Point{-2, 0}}, "[18, 20, 25]");
    };
    for (const auto& [wall, depth] :
         {std::pair(lined_wall, 1.6), std::pair(std::string(R"("impedance": {"resistance": 1})"), 1.6)}) {
        const Results results = lossy_run(unit_disc(wall), keys(depth));
        CAPTURE(wall);
        CHECK(std::abs(results.gem->traces.potential(0, 0)) > 1e-4);
        CHECK(difference(results.gem->traces.potential, results.sem->traces.potential) < 1e-6);
    }
    CHECK_THAT(refusal(unit_disc(lined_wall), keys(2)), mentions("sem: its tail would run through"));
    CHECK_THAT(refusal(unit_disc(drag_coat), keys(1)), mentions("sem: scatterers[0] holds an absorbing fluid"));
    CHECK_THAT(refusal(R"({"type": "silent-disc", "resistance": 1})", keys(1)), mentions("does not say so"));
}

TEST_CASE("the two paths agree beside a wall of mass and spring, and in lossless layers") {
    for (const char* wall :
         {R"("impedance": {"mass": 0.5})", R"("impedance": {"mass": 1, "stiffness": 8})",
          R"("material": {"speed": 1.3, "density": 2}, "layers": [{"radius": 0.5, "wall": "soft"}])"}) {
        const auto traces = [&](const std::string& path) {
            const Results results = lossy_run(
                unit_disc(wall),
                R"j("tolerance": 1e-5, "incident": {"type": "line-source",
                "position": [-2.5, 0], "signal": "exp(-2*(t - 3.5)^2)"}, "gem": {"path": ")j" +
                    path + "\"}, " +
                    probe_keys(std::array{Point{0, 1.5}, Point{-0.8, 0}}, R"({"from": 0, "to": 12, "step": 1})"));
            return results.gem->traces.potential;
        };
        CAPTURE(wall);
        CHECK(difference(traces("real"), traces("damped")) < 2e-6);
    }
}

TEST_CASE("the two paths agree for a line source inside a slow cylinder that rings, and inside a fast one") {
    for (const char* body : {R"("radius": 1, "material": {"speed": 0.4, "density": 3})",
                             R"("radius": 8, "material": {"speed": 5, "density": 0.5})"}) {
        const auto traces = [&](const std::string& path) {
            const Results results =
                lossy_run(fmt::format(R"({{"type": "cylinder-array", "centres": [[0, 0]], {}}})", body),
                          R"j("tolerance": 1e-4, "incident": {"type": "line-source", "position": [0.5, 0.2],
                "signal": "exp(-(t - 5.5)^2/2)"}, "gem": {"path": ")j" +
                              path + "\"}, " +
                              probe_keys(std::array{Point{0, 9}, Point{-7, 0}}, R"({"from": 0, "to": 30, "step": 1})"));
            return results.gem->traces.potential;
        };
        CAPTURE(body);
        CHECK(difference(traces("real"), traces("damped")) < 2e-5);
    }
}

TEST_CASE("a plugin that absorbs without saying so is right in time, or refused if it is not causal") {
    const std::string keys = distant_bump +
                             R"j("gem": {}, "incident": {"type": "plane-wave", "signal": "exp(-2*(t - 5)^2)"}, )j" +
                             probe_keys(std::array{Point{0, 1.5}, Point{-2, 0}}, R"({"from": 0, "to": 10, "step": 1})");
    const Results silent = lossy_run(R"({"type": "silent-disc", "resistance": 2})", keys);
    const Results declared = lossy_run(unit_disc(R"("impedance": {"resistance": 2})"), keys);
    CHECK(silent.gem->path == "damped");
    CHECK(difference(silent.gem->traces.potential, declared.gem->traces.potential) < 2e-6);
    CHECK_THAT(refusal(R"({"type": "silent-disc", "resistance": 2, "reactance": 0.5})", keys), mentions("not causal"));
}

}  // namespace
}  // namespace gemsem::test
