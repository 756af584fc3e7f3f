#include "cluster/cluster.hpp"
#include "methods/rehearsal.hpp"
#include "methods/resonances/mode_count.hpp"
#include "runs.hpp"
#include "support/parallel.hpp"

namespace gemsem::test {
namespace {

/// Far more than any case here needs, even under the sanitizers.
constexpr double ample_seconds = 600;

Case case_of(const std::string& scatterers, const std::string& keys) {
    return parsed_case(R"("scatterers": [)" + scatterers + "], " + keys);
}

TEST_CASE("a rehearsal leaves out a step that is foreseen not to fit") {
    bool has_run = false;
    CHECK(Rehearsal(1).time(1e6, [&] { has_run = true; }) == 1e6);
    CHECK(Rehearsal(0).time(0, [&] { has_run = true; }) == 0);
    CHECK_FALSE(has_run);
}

TEST_CASE("a rehearsal stops a step that does not end, and runs no more") {
    constexpr double seconds = 0.01;
    Rehearsal rehearsal(seconds);
    const auto endless = [] {
        for (;;) throw_if_interrupted();
    };
    CHECK(rehearsal.time(0, endless) * machine_slowness() > seconds);
    CHECK(rehearsal.time(0, endless) == 0);
}

TEST_CASE("a rehearsed forecast has the orders that the run uses") {
    const std::string close_pair = R"({"type": "cylinder-array", "centres": [[0, 0], [2.02, 0]], "radius": 1})";
    const Case harmonic = case_of(close_pair, R"("tolerance": 1e-5, "probes": {"points": [[1.01, 0]]},
        "incident": {"type": "plane-wave", "direction": 1}, "harmonic": {"omega": [2], "fields": false})");
    CHECK(rehearse_cost(harmonic, ample_seconds).largest_order ==
          std::ranges::max(solve(harmonic).harmonic->body_orders));

    const std::string path = GENERATE("real", "damped");
    const Case pulse = case_of(
        kite, R"j("tolerance": 1e-5, "probes": {"points": [[3, 0]], "times": [9]}, "gem": {"path": ")j" + path + R"j("},
        "incident": {"type": "plane-wave", "direction": 1, "signal": "exp(-(t - 8)^2/4)"})j");
    CHECK(rehearse_cost(pulse, ample_seconds).largest_order == std::ranges::max(solve(pulse).gem->body_orders));
}

TEST_CASE("the forecast resolves the surface waves of a springy wall") {
    // Their order is about k^2 R / stiffness, which is 40 at the top of the window.
    const Case problem =
        case_of(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "impedance": {"stiffness": 0.4}})",
                R"("resonances": {"real": [3.8, 4], "imag": [-0.05, 0]})");
    CHECK(estimate_cost(problem).largest_order >= 40);
}

TEST_CASE("the modes that are foreseen are within a factor of three of the reference counts") {
    const auto [scatterers, top, modes] =
        GENERATE(std::tuple(paper_ring, 15.0, 46), std::tuple(paper_cylinders, 20.0, 17));
    const std::vector<PlacedBody> bodies = parsed_bodies(scatterers);
    const double foreseen = foreseen_modes(bodies, {{0, top}, {-1, 0}}, arrange_cluster(bodies).extent);
    CHECK(std::abs(std::log(foreseen / modes)) < std::log(3));
}

TEST_CASE("a ring is foreseen to confine rays, but neither a solid nor an open corner is") {
    // The wall fills three quarters of the directions, and each of its ends may fill one more of the 64.
    CHECK(std::abs(foresee_trapping(parsed_bodies(paper_ring), 10).confinement - 0.5) < 0.08);
    CHECK(foresee_trapping(parsed_bodies(kite), 10).sharp_modes == 0);
    const std::string ell = R"({"type": "polygon", "vertices": [[-1, -1], [1, -1], [1, 0], [0, 0], [0, 1], [-1, 1]]})";
    CHECK(foresee_trapping(parsed_bodies(ell), 10).sharp_modes == 0);
}

}  // namespace
}  // namespace gemsem::test
