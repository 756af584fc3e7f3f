// The damped path: against the real axis, against exact fields, and where it does not apply.
#include "gemsem/errors.hpp"
#include "methods/solution.hpp"
#include "runs.hpp"
#include "support/exact_waves.hpp"
#include "support/program.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

std::string on_path(const std::string& path, const std::string& more = "") {
    return fmt::format(R"("gem": {{"path": "{}"{}}}, )", path, more);
}

const std::string unit_disc = R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1})";
const std::string clear_bump =
    R"j("initial": {"potential": "exp(-((x + 5.5)^2 + (y - 0.5)^2))", "rate": "exp(-((x + 5.6)^2 + y^2))"},
        "domain": {"x": [-11, 0], "y": [-5, 6]}, )j";
const std::string slow_pulse =
    R"j("incident": {"type": "line-source", "position": [-2, 1.5], "signal": "exp(-(t - 5)^2)"}, )j";
const std::string some_results =
    R"("tolerance": 1e-5, "probes": {"points": [[-1.5, 0], [0.1, 0.2], [2, 1]], "times": [0, 4, 5.5, 7, 9, 12]})";

void check_agreement(const std::string& scatterers, const std::string& keys, const std::string& gem_keys = "") {
    Snapshots real_frames;
    Snapshots damped_frames;
    const std::string snapshots =
        R"(, "snapshots": {"times": [6, 12], "x": [-2.05, 2], "y": [-1.9, 2.1], "spacing": 0.45})";
    const Results real = solved(scatterers, on_path("real", gem_keys) + keys + snapshots, &real_frames);
    const Results damped = solved(scatterers, on_path("damped", gem_keys) + keys + snapshots, &damped_frames);
    CAPTURE(scatterers, keys);
    CHECK((real.gem->path == "real" && damped.gem->path == "damped"));
    CHECK((real.converged() && damped.converged()));
    const double allowed = 1e-5 * real.gem->peak;
    CHECK(difference(real.gem->traces.potential, damped.gem->traces.potential) < allowed);
    CHECK(difference(real.gem->traces.pressure, damped.gem->traces.pressure) < allowed * real.gem->omega_max);
    CHECK(difference(real_frames.frames, damped_frames.frames) < allowed);
    CHECK(damped.gem->frequency_evaluations < real.gem->frequency_evaluations);
}

}  // namespace

TEST_CASE("The two paths agree on every bundled body and wall") {
    const std::string solid = GENERATE(R"("type": "cylinder-array", "centres": [[0, 0]], "radius": 0.7)",
                                       R"j("type": "curve", "x": "0.8*cos(s)", "y": "0.5*sin(s)")j",
                                       R"("type": "polygon", "vertices": [[-0.5, -0.4], [0.7, -0.3], [0, 0.6]])");
    for (const std::string wall :
         {R"("wall": "hard")", R"("wall": "soft")", R"("material": {"speed": 0.8, "density": 2})"}) {
        check_agreement("{" + solid + ", " + wall + "}",
                        (wall.starts_with(R"("m)") ? slow_pulse : clear_bump) + some_results);
    }
}

TEST_CASE("The two paths agree on thin walls, and for data and signals together") {
    const std::string thin = GENERATE(R"({"type": "split-ring", "radius": 0.8, "half_opening": 0.5, "orientation": 3})",
                                      R"({"type": "screen", "vertices": [[0, -0.7], [-0.2, 0.6]]})",
                                      R"({"type": "screen", "vertices": [[0, -0.7], [-0.2, 0.6]], "wall": "soft"})");
    check_agreement(thin, slow_pulse + clear_bump + some_results);
}

TEST_CASE("The two paths agree for data in a cavity") {
    check_agreement(
        R"({"type": "split-ring", "radius": 3.3, "half_opening": 1})",
        R"j("initial": {"potential": "exp(-1.8*((x - 0.1)^2 + y^2))"}, "domain": {"x": [-4, 4], "y": [-4, 4]}, )j" +
            some_results);
}

TEST_CASE("The two paths agree on the filtered field, which also looks before t = 0") {
    check_agreement(unit_disc, slow_pulse + clear_bump + some_results, R"(, "lowpass_frequency": 0.3)");
}

TEST_CASE("The default is the cheaper path") {
    const auto path_until = [](const std::string& time) {
        return solved(paper_ring, slow_pulse + R"("gem": {}, "probes": {"points": [[0, 0]], "times": [)" + time + "]}")
            .gem->path;
    };
    CHECK(path_until("15") == "damped");
    CHECK(path_until("1e6") == "real");
}

TEST_CASE("The solves do not depend on a signal's delay, distance or length") {
    const auto run = [](const ExactScene& scene, const std::string& incident, const std::vector<double>& times) {
        const std::vector<Point> probes{{2, 0}, {-1.5, 1}};
        const Results results = solved(
            unit_disc,
            fmt::format(
                R"("gem": {{}}, "incident": {{{}}}, "probes": {{"points": [[2, 0], [-1.5, 1]], "times": [{}, {}, {}]}})",
                incident, times[0], times[1], times[2]));
        CAPTURE(incident);
        CHECK(results.converged());
        // The pulses before the last have long gone.
        CHECK(difference(results.gem->traces.potential, scene.potential(probes, times)) < 1e-6 * results.gem->peak);
        return results.gem->frequency_evaluations;
    };
    const auto plane = [](const std::string& signal) {
        return R"("type": "plane-wave", "direction": 0, "signal": ")" + signal + '"';
    };
    const ExactCylinder disc;
    const Index usual = run({disc, {{.time = 6}}}, plane("exp(-(t - 6)^2)"), {4, 8, 14});
    CHECK(run({disc, {{.time = 2e5}}}, plane("exp(-(t - 2e5)^2)"), {2e5 - 2, 2e5 + 2, 2e5 + 8}) < 1.3 * usual);
    CHECK(run({disc, {{.source = Point{-1000, 0}, .time = 6}}},
              R"j("type": "line-source", "position": [-1000, 0], "signal": "exp(-(t - 6)^2)")j",
              {1004, 1008, 1014}) < 1.5 * usual);
    const auto with_echo_at = [&](double time) {
        return run({disc, {{.time = time}}}, plane(fmt::format("exp(-(t - 6)^2) + exp(-(t - {})^2)", time)),
                   {time - 2, time + 2, time + 8});
    };
    CHECK(with_echo_at(30000) < 1.5 * with_echo_at(1000));
}

TEST_CASE("A path that does not apply is refused with the reason") {
    const auto check_refusal = [](const std::string& scatterers, const std::string& keys, const Words& causes) {
        std::string message;
        try {
            solved(scatterers, keys + some_results);
        } catch (const InputError& error) {
            message = error.what();
        }
        CAPTURE(message);
        for (const std::string& cause : causes) CHECK(contains(message, cause));
    };
    const std::string lined =
        R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "impedance": {"resistance": 1}})";
    const std::string on_wall =
        R"j("initial": {"potential": "exp(-(x + 1.5)^2 - y^2)"}, "domain": {"x": [-7, 4], "y": [-5, 5]}, )j";
    check_refusal(lined, on_path("real") + slow_pulse, {"scatterers[0] absorbs", "gem.path"});
    check_refusal(lined, R"("gem": {}, )" + on_wall, {"absorbs", "overlap"});
    check_refusal(unit_disc, on_path("damped") + on_wall, {"overlap a body"});
    check_refusal(unit_disc, on_path("damped", R"(, "incident_orders": 9)") + clear_bump, {"gem.incident_orders"});
    check_refusal(
        "",
        on_path("real") + R"j("incident": {"type": "plane-wave", "direction": 0, "pressure": "exp(-(t - 5)^2)"}, )j",
        {"incident.pressure"});
}

TEST_CASE("A solution gives new points and times, as far as its estimate reaches") {
    const std::string path = GENERATE("real", "damped");
    std::shared_ptr<const Solution> solution;
    const Case problem = parsed_case(R"("scatterers": [)" + unit_disc + "], " + on_path(path) + R"j(
        "incident": {"type": "plane-wave", "direction": 0, "signal": "exp(-(t - 8)^2)"}, "domain": {"x": [-11, 0], "y": [-5, 6]},
        "initial": {"potential": "exp(-((x + 5.5)^2 + (y - 0.5)^2))"}, "probes": {"points": [[-1.5, 0], [3, 2]], "times": [14]})j");
    solve(problem, {.solution = &solution});
    const ExactScene scene{ExactCylinder{}, {{.time = 8}}, {{.centre = {-5.5, 0.5}}}};
    const std::vector<Point> points{{-3, 1}, {0, 1.1}, {0.2, 0}, {4, -3}};
    const std::vector<double> times{0, 3.3, 7, 11.5, 14};
    const Evaluation evaluation = solution->evaluate(points, times);
    CHECK(evaluation.warnings.empty());
    CHECK(difference(evaluation.traces.potential, scene.potential(points, times)) < 1e-6);
    CHECK_THROWS_AS(solution->evaluate(points, std::vector{500.0}), InputError);
    CHECK_THROWS_AS(solution->evaluate(std::vector{Point{-300, 0}}, times), InputError);
}
