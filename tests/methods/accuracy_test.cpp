// The tolerance, the error estimate and the warnings.
#include "gemsem/gauss.hpp"
#include "methods/gem/real/pole_term.hpp"
#include "runs.hpp"
#include "support/exact_waves.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

struct Geometry {
    std::string name, scatterers, keys;
    /// Holds for the first `exact_times` times: the series of a lone cylinder, or the free field before any echo.
    ExactScene exact;
    Index exact_times = 0;
    double speed = 1;
};

const std::array<Geometry, 5> geometries{{
    {"a narrow opening", R"({"type": "split-ring", "radius": 1, "half_opening": 0.03})",
     R"j("initial": {"potential": "exp(-40*((x + 0.1)^2 + (y - 0.15)^2))"}, "domain": {"x": [-1.1, 1.1], "y": [-1.1, 1.1]},
        "gem": {"omega_max": 9}, "probes": {"points": [[0.2, 0.6], [1, 0], [-0.97, 0], [2, 1]], "times": [0, 3, 50, 3000]})j"},
    {"cylinders 5% of a radius apart",
     R"({"type": "cylinder-array", "centres": [[0, 0.205], [0, -0.205]], "radius": 0.2})",
     R"j("initial": {"rate": "exp(-(x + 5.4)^2 - (y - 0.4)^2)"}, "domain": {"x": [-11, 1], "y": [-5, 6]}, "gem": {},
        "probes": {"points": [[0, 0], [0.05, 0.004], [1, 1], [-5, 0]], "times": [0, 0.6, 4, 5.5, 7, 100]})j",
     {.bumps = {{.centre = {-5.4, 0.4}, .is_rate = true}}},
     2},
    {"data far from the origin",
     R"({"type": "cylinder-array", "centres": [[500, 200]], "radius": 1, "wall": "soft"})",
     R"j("initial": {"potential": "exp(-((x - 512)^2 + (y - 205)^2)/2)"}, "domain": {"x": [490, 530], "y": [190, 220]}, "gem": {},
        "probes": {"points": [[498, 200], [512, 205], [520, 190]], "times": [0, 13, 18, 26, 30]})j",
     {ExactCylinder{{500, 200}, 1, ExactCylinder::Wall::soft}, {}, {{{512, 205}, 1, std::sqrt(2.0)}}},
     5},
    {"SI units",
     R"({"type": "split-ring", "radius": 0.05, "half_opening": 0.3, "orientation": 2})",
     R"j("medium": {"speed": 343, "density": 1.2}, "domain": {"x": [-0.5, 0.1], "y": [-0.2, 0.3]}, "gem": {},
        "initial": {"potential": "1e-5*exp(-((x + 0.25)^2 + (y - 0.05)^2)/0.04^2)"},
        "probes": {"points": [[0, 0], [-0.1, 0.1], [-0.27, 0.05]], "times": [0, 4e-5, 5e-4, 9e-4, 0.01]})j",
     {.bumps = {{{-0.25, 0.05}, 1e-5, 0.04}}},
     2,
     343},
    {"a pulse on a mixture",
     mixture,
     R"j("incident": {"type": "line-source", "position": [0, 0], "signal": "exp(-(t - 9)^2/3)"}, "gem": {},
        "probes": {"points": [[-1.1, 0], [0.8, -0.8], [3, 1]], "times": [0, 8, 11, 14, 60]})j",
     {},
     1},
}};

const std::string bump_beside_ring = R"j("initial": {"potential": "exp(-2*((x + 4)^2 + y^2))"}, )j";

}  // namespace

TEST_CASE("The error is within the tolerance and the estimate, and a looser tolerance is cheaper") {
    const Geometry& geometry = geometries[GENERATE(0, 1, 2, 3, 4)];
    const auto at = [&](double tolerance) {
        return solved(geometry.scatterers, fmt::format(R"({}, "tolerance": {})", geometry.keys, tolerance));
    };
    const auto work = [](const GemResults& gem) {
        return static_cast<double>(gem.frequency_evaluations + gem.space_nodes);
    };
    const Results finest = at(1e-10);
    CAPTURE(geometry.name);
    CHECK(finest.converged());
    std::vector<double> times(finest.probe_times.begin(), finest.probe_times.begin() + geometry.exact_times);
    for (double& time : times) time *= geometry.speed;
    if (!times.empty()) {
        const RealMatrix early(finest.gem->traces.potential.view().middle_columns(0, geometry.exact_times));
        CHECK(difference(early, geometry.exact.potential(finest.probe_points, times)) < 1e-10 * finest.gem->peak);
    }
    double dearer = work(*finest.gem);
    for (const double tolerance : {1e-8, 1e-5, 1e-2}) {
        const Results results = at(tolerance);
        const double error =
            difference(results.gem->traces.potential, finest.gem->traces.potential) / results.gem->peak;
        CAPTURE(tolerance, error, results.gem->error_estimate.total);
        CHECK(results.converged());
        CHECK(error < tolerance);
        CHECK(error < 3 * results.gem->error_estimate.total);
        CHECK(work(*results.gem) < dearer);
        dearer = work(*results.gem);
    }
}

TEST_CASE("Energy is conserved in a region that holds the whole wave") {
    // Polar nodes about the ring and a fine angular rule. With f = 0 the energy is the integral of g^2, and by Green's
    // identity at any time that of phi_t^2 - phi phi_tt, which is smooth up to the walls of a disc.
    const GaussRule& rule = gauss_rule(24);
    std::vector<double> weights;
    std::string points;
    for (const Interval ring : {Interval{0, 0.8}, {0.8, 3.2}, {3.2, 6}, {6, 9}, {9, 12.5}}) {
        for (int i = 0; i < 24; ++i) {
            const double r = ring.middle() + ring.width() / 2 * rule.nodes[i];
            for (int j = 0; j < 40; ++j) {
                const Point point = polar_point(r, pi * (j + 0.5) / 40);  // the field is even in y
                points += fmt::format("{}[{}, {}]", points.empty() ? "" : ",", point.x, point.y);
                weights.push_back(2 * pi / 40 * r * rule.weights[i] * ring.width() / 2 * (r < 0.8 ? 2 / 0.49 : 1));
            }
        }
    }
    const Results results = solved(
        R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.8, "material": {"speed": 0.7, "density": 2}})",
        R"j("initial": {"rate": "exp(-2*((x - 4)^2 + y^2))"}, "domain": {"x": [0, 8], "y": [-4, 4]}, "tolerance": 1e-7,
                  "gem": {}, "probes": {"times": [4.998, 4.999, 5, 5.001, 5.002], "points": [)j" +
            points + "]}");
    const Traces& traces = results.gem->traces;
    double energy = 0;
    double in_disc = 0;
    for (Index i = 0; i < traces.potential.rows(); ++i) {
        const bool inside = length(results.probe_points[i]) < 0.8;
        const auto rate = [&](Index j) { return -traces.pressure(i, j) / (inside ? 2 : 1); };
        const double acceleration = (8 * (rate(3) - rate(1)) - (rate(4) - rate(0))) / 0.012;
        const double share = weights[i] * (rate(2) * rate(2) - traces.potential(i, 2) * acceleration);
        energy += share;
        if (inside) in_disc += share;
    }
    CHECK(in_disc > 0.01 * energy);
    CHECK(std::abs(energy / (pi / 4) - 1) < 1e-7);
}

TEST_CASE("Data that start in a penetrable body come back at t = 0, trapped modes and all") {
    const Results results = solved(
        R"({"type": "cylinder-array", "centres": [[0.1, 0]], "radius": 1, "material": {"speed": 0.4, "density": 3}})",
        R"j("initial": {"potential": "exp(-25*((x - 0.4)^2 + y^2))"}, "domain": {"x": [-1.5, 1.5], "y": [-1.5, 1.5]},
           "tolerance": 1e-5, "gem": {}, "probes": {"points": [[0.4, 0], [0.2, 0.1]], "times": [0, 0.1]})j");
    CHECK(results.converged());
    CHECK(results.gem->subtracted_modes > 20);
    CHECK(*results.gem->initial_error < 1e-5);
    CHECK(std::abs(results.gem->traces.potential(1, 0) - std::exp(-1.25)) < 1e-5);
    // Before it meets the wall, the wave is that of a medium of the body's own speed.
    const Results free =
        solved("", R"j("medium": {"speed": 0.4, "density": 3}, "initial": {"potential": "exp(-25*((x - 0.4)^2 + y^2))"},
        "domain": {"x": [-1.5, 1.5], "y": [-1.5, 1.5]}, "gem": {}, "probes": {"points": [[0.4, 0], [0.2, 0.1]], "times": [0, 0.1]})j");
    CHECK(difference(results.gem->traces.potential, free.gem->traces.potential) < 1e-5);
    CHECK(difference(results.gem->traces.pressure, free.gem->traces.pressure) < 1e-3);
}

TEST_CASE("A pole's exact integral equals quadrature") {
    const GaussRule& rule = gauss_rule(24);
    for (const Complex pole : {Complex(2, -0.05), Complex(2, 0.05), Complex(5.02, -0.1), Complex(0.01, -0.3)}) {
        for (const double time : {0.0, 0.3, 4.0, 30.0, 400.0}) {
            Complex sum = 0;
            for (int panel = 0; panel < 200; ++panel) {
                for (int j = 0; j < 24; ++j) {
                    const double omega = (panel + (1 + rule.nodes[j]) / 2) / 40;
                    sum += rule.weights[j] / 80 * std::polar(1.0, -omega * time) / (omega - pole);
                }
            }
            CAPTURE(pole, time);
            CHECK(std::abs(pole_integral(pole, time, 5) - sum) < 1e-12);
        }
    }
}

TEST_CASE("What limits the accuracy is named") {
    const std::string probe = R"("probes": {"points": [[0, 0]], "times": [6, 80]}, )";
    const std::string domain = R"("domain": {"x": [-8, 2], "y": [-4, 4]}, )";
    const Results clean = solved(paper_ring, bump_beside_ring + domain + probe + R"("gem": {})");
    CHECK(clean.warnings.empty());

    const Results wall = solved(paper_ring, R"j("initial": {"potential": "exp(-2*(x^2 + y^2))"}, "gem": {}, )j" +
                                                domain + probe + R"("tolerance": 1e-6)");
    CHECK((warns(wall, "wall-condition") && warns(wall, "tolerance-missed") && !wall.converged()));
    CHECK(wall.gem->error_estimate.total > *wall.gem->initial_error * 0.99);
    CHECK(wall.gem->omega_max < 30);

    const Results cut =
        solved(paper_ring, bump_beside_ring + probe + R"("gem": {}, "domain": {"x": [-5.5, 2], "y": [-4, 4]})");
    CHECK((warns(cut, "data-cut-off") && !cut.converged()));

    const Results aliased =
        solved(paper_ring, bump_beside_ring + domain + probe +
                               R"("gem": {"frequency_quadrature": {"type": "uniform", "points": 150}})");
    CHECK((warns(aliased, "alias-time") && !aliased.converged()));
    CHECK(difference(aliased.gem->traces.potential, clean.gem->traces.potential) <
          3 * aliased.gem->error_estimate.frequency);

    const Results few = solved(paper_ring, bump_beside_ring + domain + probe + R"("gem": {"incident_orders": 8})");
    CHECK((few.gem->incident_orders == 8 && !few.converged()));
    CHECK(difference(few.gem->traces.potential, clean.gem->traces.potential) < 3 * few.gem->error_estimate.orders);

    const Results rough = solved(
        "", R"j("initial": {"potential": "x^2 + y^2 < 1"}, "gem": {}, )j" + domain + probe + R"("tolerance": 1e-3)");
    CHECK((warns(rough, "rough-data") && !rough.converged()));
    const Results sudden =
        solved("", probe + R"j("gem": {}, "incident": {"type": "plane-wave", "direction": 0, "signal": "exp(-t)"})j");
    CHECK((warns(sudden, "rough-signal") && !sudden.converged()));
}
