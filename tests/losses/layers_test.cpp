// Fields in time and on the grid inside layers, and initial data among walls.
#include "losses/lossy_runs.hpp"

namespace gemsem::test {
namespace {

TEST_CASE("initial data inside layers of one fluid evolve as in one cylinder, by the GEM and by the SEM") {
    const std::string fluid = R"("material": {"speed": 0.6, "density": 2})";
    const std::string keys =
        R"j("initial": {"potential": "exp(-3*((x - 0.3)^2 + y^2))", "rate": "y*exp(-3*(x^2 + y^2))"},
        "domain": {"x": [-2.2, 2.5], "y": [-2.2, 2.2]}, "tolerance": 1e-5, "gem": {"omega_max": 3}, "sem": {},
        "resonances": {"real": [0, 3], "imag": [-0.8, 0], "fields": false},
        "probes": {"points": [[0.1, 0.2], [0.7, 0], [1.5, 0.5]], "times": [0, 4, 9]})j";
    const Results plain = lossy_run(unit_disc(fluid), keys);
    const Results layered = lossy_run(unit_disc(fluid + R"(, "layers": [{"radius": 0.5, )" + fluid + "}]"), keys);
    CHECK(std::abs(plain.gem->traces.potential(0, 0)) > 0.3);
    CHECK(difference(layered.gem->traces.potential, plain.gem->traces.potential) < 1e-5);
    CHECK(plain.sem->modes > 2);
    CHECK(difference(layered.sem->traces.potential, plain.sem->traces.potential) < 1e-5);
}

TEST_CASE("snapshots agree with the probes in lossy layers around a line source") {
    std::vector<Point> points;
    for (int j = 0; j < 9; ++j) {
        for (int i = 0; i < 9; ++i) points.push_back({-1.2 + 0.3 * i, -1.2 + 0.3 * j});
    }
    const BuiltCase built = lossy_case(
        unit_disc(R"("material": {"flow_resistivity": 2}, "layers": [{"radius": 0.7, "material": {"speed": 1.5}}])"),
        R"j("incident": {"type": "line-source", "position": [0.2, 0.1], "signal": "exp(-2*(t - 3)^2)"}, "gem": {},
            "snapshots": {"x": [-1.2, 1.2], "y": [-1.2, 1.2], "spacing": 0.3, "times": [3, 5]}, "tolerance": 1e-5,
            "probes": {"times": [3, 5], "points": )j" +
            point_list(points) + "}");
    Snapshots snapshots;
    const Results results = solve(built.problem, {.fields = &snapshots});
    CHECK(snapshots.frames(40, 0) > 0.1);
    CHECK(difference(snapshots.frames, results.gem->traces.potential) < 1e-5);
}

TEST_CASE("data that are even about a hard screen pass through it as if it were not there") {
    // The quadrature's vertical lines break the symmetry, so the scattered wave cancels only if the tips are resolved.
    const std::string keys = R"j("initial": {"potential": "exp(-2*((x - 0.6)^2 + (y - 0.3)^2))"}, "tolerance": 1e-5,
        "domain": {"x": [-2.4, 3.6], "y": [-2.7, 3.3]}, "gem": {"omega_max": 1.5},
        "probes": {"points": [[0, 0.5], [1, 0.4]], "times": [0, 2]})j";
    const Results screened = lossy_run(R"({"type": "screen", "vertices": [[-0.4, -0.2], [0.8, 0.4]]})", keys);
    CHECK(difference(screened.gem->traces.potential, lossy_run("", keys).gem->traces.potential) < 1e-6);
}

}  // namespace
}  // namespace gemsem::test
