// The split ring's kinds of wall, and its field at the mouth and the tips.
#include "placement/helpers.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

std::string ring_with(const std::string& keys) {
    return R"({"type": "split-ring", "radius": 1, )" + keys + "}";
}

/// The same wall for the boundary integral solver of outlines.
std::string arc_screen(double half_opening, const std::string& wall) {
    const Point tip = polar_point(1, half_opening);
    return fmt::format(R"({{"type": "screen", "vertices": [[{0}, {1}], [{0}, {2}]], "bulges": [{3}], "wall": "{4}"}})",
                       tip.x, tip.y, -tip.y, std::tan((pi - half_opening) / 2), wall);
}

void check_against_screen(double half_opening, const std::string& wall, const std::string& incident,
                          std::span<const Point> probes) {
    CAPTURE(half_opening, wall, incident);
    std::string points;
    for (const Point probe : probes) points += fmt::format("{}[{}, {}]", points.empty() ? "" : ", ", probe.x, probe.y);
    const std::string keys = fmt::format(
        R"("incident": {}, "harmonic": {{"omega": 4, "far_field": [0, 2]}}, "probes": {{"points": [{}]}}, "tolerance": 1e-7)",
        incident, points);
    const Results ring =
        solved(ring_with(fmt::format(R"("half_opening": {}, "wall": "{}")", half_opening, wall)), keys);
    const Results screen = solved(arc_screen(half_opening, wall), keys);
    CHECK(ring.converged());
    CHECK(difference(ring.harmonic->potential, screen.harmonic->potential) < 2e-7);
    CHECK(difference(ring.harmonic->far_field, screen.harmonic->far_field) < 2e-7);
    CHECK(difference(ring.harmonic->force_x, screen.harmonic->force_x) < 5e-6);
}

}  // namespace

TEST_CASE("A line source in a ring's mouth gives the right field on the grid beside it") {
    ComplexFields sink;
    const Results results =
        solved(paper_ring, R"("incident": {"type": "line-source", "position": [-1, 0]}, "harmonic": {"omega": 2},
        "snapshots": {"x": [-1.2, -0.8], "y": [-0.25, 0.25], "spacing": 0.1}, "tolerance": 1e-6)",
               &sink);
    CHECK(results.converged());
    // At (-1, -0.05), from an independent solver.
    CHECK(std::abs(sink.fields.at(0).at(12) - Complex(0.356990, 0.415978)) < 1e-6);
}

TEST_CASE("A thin ring's field is right up to its tips") {
    for (const double half_opening : {0.8, 0.004}) {
        std::vector<Point> probes{{0.2, 0.1}, polar_point(1, half_opening / 2), polar_point(1.0001, 2)};
        for (const double distance : {1e-2, 1e-3, 1e-5}) {
            for (const double direction : {0.3, 2.5, 4.0})
                probes.push_back(polar_point(1, -half_opening) + polar_point(distance, direction));
        }
        for (const char* wall : {"hard", "soft"})
            check_against_screen(half_opening, wall, R"({"type": "plane-wave", "direction": 2.6})", probes);
    }
}

TEST_CASE("A thin ring takes a line source at any distance from its wall") {
    const std::array<Point, 3> probes{{{0.2, 0.1}, {-0.99, 0.05}, {-1.02, 0}}};
    for (const double half_opening : {0.5, 2.4}) {
        for (const char* wall : {"hard", "soft"}) {
            for (const char* x : {"-0.92", "-1.001"}) {
                check_against_screen(half_opening, wall,
                                     fmt::format(R"({{"type": "line-source", "position": [{}, 0]}})", x), probes);
            }
        }
    }
}

TEST_CASE("A source close to a thin ring may have a ground, a twin ring or a second source beside it") {
    const std::string source = R"({"type": "line-source", "position": [0, 0.98]})";
    const auto check = [](const std::string& twin_keys, const std::string& given) {
        const auto bodies = [&](const std::string& one) {
            return twin_keys.empty() ? one : one + ", " + one.substr(0, one.size() - 1) + twin_keys + "}";
        };
        const std::string keys =
            given + R"(, "harmonic": {"omega": 2}, "probes": {"points": [[0.2, 0.1], [-2, 1]]}, "tolerance": 1e-5)";
        CAPTURE(twin_keys, given);
        CHECK(difference(solved(bodies(ring_with(R"("half_opening": 0.8)")), keys).harmonic->potential,
                         solved(bodies(arc_screen(0.8, "hard")), keys).harmonic->potential) < 2e-5);
    };
    check("", R"("ground": {"y": -2, "wall": "hard"}, "incident": )" + source);
    check(R"(, "centre": [5, 0])", R"("incident": )" + source);
    check("", R"("incident": [)" + source + R"(, {"type": "line-source", "position": [1.5, 0.5]}])");
}

TEST_CASE("A soft ring with a narrow opening rings at the zeros of J") {
    const Results results = solved(ring_with(R"("half_opening": 0.02, "wall": "soft")"),
                                   R"("resonances": {"real": [2, 3], "imag": [-0.1, 0]})");
    REQUIRE(results.resonances->found.size() == 1);
    // Through the opening the mode gains the room of a half disc, which lowers it by a share of alpha^2 / 4 or less.
    const double lowering = 1 - results.resonances->found[0].omega.real() / 2.404825557695773;
    CHECK(lowering > 0.02 * 0.02 / 16);
    CHECK(lowering < 0.02 * 0.02 / 4);
}

TEST_CASE("A thick ring tends to the thin one") {
    for (const std::string wall : {"hard", "soft"}) {
        const auto field = [&](const std::string& thickness) {
            return solved(ring_with(R"("half_opening": 0.7, "orientation": 2, "centre": [0.3, 0], "wall": ")" + wall +
                                    '"' + thickness),
                          R"("incident": {"type": "plane-wave", "direction": -1}, "harmonic": {"omega": 1.3},
                             "probes": {"points": [[0, 0], [2, 1]]}, "tolerance": 1e-4)")
                .harmonic->potential;
        };
        const ComplexMatrix thin = field("");
        const double thick = difference(field(R"(, "thickness": 0.1)"), thin);
        const double slim = difference(field(R"(, "thickness": 0.01)"), thin);
        CAPTURE(wall, thick);
        // The difference is of the order of thickness x log(thickness).
        CHECK(slim < thick / 5);
        CHECK(slim < 0.03);
    }
}

TEST_CASE("A ring refuses a wall that it cannot have") {
    const std::string stage = R"(], "resonances": {"real": [0, 1], "imag": [-1, 0]})";
    CHECK_THAT(refusal(R"("scatterers": [)" + ring_with(R"("half_opening": 1, "material": {"speed": 2})") + stage),
               Catch::Contains("give it a \"thickness\""));
    CHECK_THAT(refusal(R"("scatterers": [)" + ring_with(R"("half_opening": 1, "thickness": 2)") + stage),
               Catch::Contains("no cavity"));
}
