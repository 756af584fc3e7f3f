#include "cli/cases.hpp"
#include "gemsem/gemsem.hpp"

namespace gemsem::test {
namespace {

struct LastSnapshot final : FieldSink {
    void snapshot(Method /*method*/, Index /*time*/, std::span<const double> potential) override {
        values.assign(potential.begin(), potential.end());
    }

    std::vector<double> values;
};

TEST_CASE("results in memory are those that the program writes") {
    LastSnapshot sink;
    const Results results = Simulation::parse(pulse_case).compute({}, &sink);
    const RealMatrix& potential = results.gem.value().traces.potential;
    // The first probe is the middle of the grid, and its second time that of the last snapshot.
    REQUIRE(sink.values.size() == 25 * 25);
    CHECK(std::abs(sink.values[25 * 25 / 2] - potential(0, 1)) < 1e-6);

    const Workspace work;
    require_status(work.run_case(pulse_case), 0);
    const Table written = work.table("out/probes.csv").where("x", "2").where("t", "1");
    CHECK(std::abs(written.numbers("potential").at(0) - potential(1, 1)) < 1e-13);
}

TEST_CASE("a copy of a simulation is changed on its own, and mistakes are InputErrors") {
    const Simulation original = Simulation::parse(harmonic_case);
    Simulation changed = original;
    CHECK_THROWS_AS(changed.set("size=-1").check(), InputError);
    CHECK(original.check().bodies == 1);
    CHECK_THROWS_AS(Simulation(original).set(R"(sweep={"size": [1, 2]})").compute(), InputError);
}

TEST_CASE("an evaluator gives at new points what a run with probes there gives") {
    const auto with_probes = [](const std::string& points) {
        return Simulation::parse(R"json({
            "scatterers": [{"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.5}],
            "incident": {"type": "plane-wave", "direction": 0, "signal": "exp(-(t - 8)^2)"},
            "tolerance": 1e-4, "gem": {}, "probes": {"times": [7, 9, 12], "points": )json" +
                                 points + "}}");
    };
    const std::vector<Point> points{{0.2, 0.9}};
    const std::vector<double> times{7, 9};
    Evaluator evaluator;
    with_probes("[[-1, 0], [1, 1]]").compute({.evaluator = &evaluator});
    const RealMatrix found = evaluator.evaluate(points, times).traces.potential;
    const RealMatrix expected = with_probes("[[0.2, 0.9]]").compute().gem.value().traces.potential;
    CHECK(expected(0, 1) > 0.1);
    for (const Index j : {0, 1}) CHECK(std::abs(found(0, j) - expected(0, j)) < 2e-4);

    Simulation::parse(harmonic_case).compute({.evaluator = &evaluator});
    CHECK_THROWS_AS(evaluator.evaluate(points, times), InputError);
}

TEST_CASE("an interrupt ends one run, and the next one works") {
    const Simulation simulation = Simulation::parse(harmonic_case);
    interrupt();
    CHECK_THROWS_AS(simulation.compute(), Interrupted);
    CHECK(simulation.compute().converged());
}

TEST_CASE("the example tunes its resonator") {
    const Workspace work;
    const Outcome tuned = work.execute({GEMSEM_EXAMPLE});
    require_status(tuned, 0);
    const std::string gap = tuned.out.substr(tuned.out.find("= ") + 2, 8);
    const Results results =
        Simulation::parse(resonance_case).set("gap=" + gap).set("resonances.imag=[-0.4, 0]").compute();
    CHECK(std::abs(results.resonances.value().found.at(0).omega.real() - 0.5) < 1e-5);
}

}  // namespace
}  // namespace gemsem::test
