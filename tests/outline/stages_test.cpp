// Outline bodies against the bodies that have solvers of their own.
#include "outline/shapes.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

const std::string half_circles = "[[0.8, 0], [-0.8, 0]]";

std::string disc(const std::string& keys) {
    return R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.8)" + keys + "}";
}

/// The initial data are a bump at (data_x, 0). The window reaches to `corner`.
void check_every_stage(const std::string& body, const std::string& reference, double data_x, Complex corner) {
    const std::string keys =
        fmt::format(R"j("tolerance": 1e-5, "incident": {{"type": "line-source", "position": [0.9, 0.6]}},
        "initial": {{"potential": "exp(-2*((x - {})^2 + y^2))"}}, "domain": {{"x": [{}, {}], "y": [-2.7, 2.7]}},
        "harmonic": {{"omega": [0.01, 3.0060319471], "far_field": [0, 2], "fields": false}},
        "resonances": {{"real": [0, {}], "imag": [{}, 0], "fields": false}}, "gem": {{"omega_max": 2.6}}, "sem": {{}},
        "probes": {{"points": [[0.83, 0], [0, 0.8001], [-2, 1], [0.3, 0.1]], "times": [0, 2, 7]}})j",
                    data_x, data_x - 2.7, data_x + 2.7, corner.real(), corner.imag());
    const Results found = solved(body, keys);
    const Results exact = solved(reference, keys);
    CAPTURE(body);
    CHECK(difference(found.harmonic->potential, exact.harmonic->potential) < 1e-5);
    CHECK(difference(found.harmonic->far_field, exact.harmonic->far_field) < 1e-5);
    CHECK(difference(found.harmonic->force_x, exact.harmonic->force_x) < 1e-5);
    CHECK(difference(found.harmonic->force_y, exact.harmonic->force_y) < 1e-5);
    CHECK(difference(found.gem->traces.potential, exact.gem->traces.potential) < 1e-5);
    CHECK(difference(found.sem->traces.potential, exact.sem->traces.potential) < 1e-5);
    REQUIRE(!exact.resonances->found.empty());
    REQUIRE(found.resonances->found.size() == exact.resonances->found.size());
    for (std::size_t j = 0; j < exact.resonances->found.size(); ++j) {
        CHECK(std::abs(found.resonances->found[j].omega - exact.resonances->found[j].omega) < 1e-6);
        CHECK(found.resonances->found[j].multiplicity == exact.resonances->found[j].multiplicity);
    }
}

}  // namespace

TEST_CASE("A polygon of two half circles equals the cylinder in every stage") {
    const std::string wall = GENERATE("", R"(, "wall": "soft")", R"(, "material": {"speed": 0.7, "density": 1.8})");
    check_every_stage(polygon(half_circles, R"(, "bulges": [1, 1])" + wall), disc(wall), 0.5,
                      says(wall, "soft") ? Complex(1, -1.7) : Complex(2.6, -1.2));
}

TEST_CASE("A screen that is an arc equals the thin ring in every stage") {
    const std::string wall = GENERATE("", R"(, "wall": "soft")");
    check_every_stage(
        R"j({"type": "screen", "x": "0.8*cos(0.6 + (2*pi - 1.2)*s)", "y": "0.8*sin(0.6 + (2*pi - 1.2)*s)")j" + wall +
            "}",
        R"({"type": "split-ring", "radius": 0.8, "half_opening": 0.6)" + wall + "}", 3.6, {3.1, -0.5});
}

TEST_CASE("Walls that absorb, and sources on either side, equal the cylinder's") {
    const std::string wall = GENERATE(
        R"(, "impedance": {"resistance": 0.7, "mass": 0.2, "stiffness": 1})", R"(, "impedance": {"resistance": 1e-4})",
        R"(, "material": {"speed": 1.4, "density": 0.01})", R"(, "material": {"speed": 0.8, "density": 900})",
        R"(, "material": {"speed": 0.8, "density": 1.5, "flow_resistivity": 0.2})",
        R"(, "material": {"speed": 0.8, "density": 1.5, "flow_resistivity": 30})");
    const bool is_penetrable = wall.find("material") != std::string::npos;
    const std::string probes = "[[0.8, 0], [0.5, 0.7], [-2, 1], [0.3, 0.1]]";
    for (const Point source : {Point{0.7, 0.6}, Point{0.5, 0.4}}) {
        if (length(source) < 0.8 && !is_penetrable) continue;
        CAPTURE(wall, source.x);
        const HarmonicResults found = harmonic(polygon(half_circles, R"(, "bulges": [1, 1])" + wall),
                                               line_source(source), "[0.4, 3]", probes, 1e-7);
        const HarmonicResults exact = harmonic(disc(wall), line_source(source), "[0.4, 3]", probes, 1e-7);
        CHECK(difference(found.potential, exact.potential) < 1e-7);
        CHECK(difference(found.far_field, exact.far_field) < 1e-7);
        CHECK(difference(found.force_x, exact.force_x) < 1e-7);
        if (length(source) > 0.8) CHECK(std::abs(found.absorption[1] - exact.absorption[1]) < 1e-7);
    }
}

TEST_CASE("A thick ring tends to the thin one") {
    const auto field = [](const std::string& keys) {
        const std::string ring = R"({"type": "split-ring", "radius": 1, "half_opening": 0.6)" + keys + "}";
        return harmonic(ring, plane_wave(2), "1.3", "[[0, 0], [2, 1], [-1.5, 0]]", 1e-6).potential;
    };
    const ComplexMatrix thin = field("");
    const double coarse = difference(field(R"(, "thickness": 1e-2)"), thin);
    const double fine = difference(field(R"(, "thickness": 1e-3)"), thin);
    // The difference falls like thickness log(thickness).
    CHECK(coarse < 0.05);
    CHECK(fine < coarse / 6);
    CHECK(fine > coarse / 11);
}

TEST_CASE("The two paths agree on outline bodies") {
    const std::string body = GENERATE(
        polygon("[[0, -0.4], [0.6, 0], [0, 0.4]]"), screen("[[0, -0.4], [0.3, 0], [0, 0.4]]", R"(, "wall": "soft")"),
        std::string(
            R"j({"type": "curve", "x": "0.5*cos(s)", "y": "0.3*sin(s)", "material": {"speed": 0.7, "density": 2}})j"));
    const auto traces = [&](const char* path) {
        const Results results = solved(body, fmt::format(R"j("tolerance": 1e-5, "gem": {{"path": "{}"}},
            "incident": {{"type": "line-source", "position": [-0.3, 0.5], "signal": "(t - 4)*exp(-(t - 4)^2)"}},
            "probes": {{"points": [[-0.1, 0.35], [1, 0]], "times": [3, 4, 5, 6, 8]}})j",
                                                         path));
        CHECK(results.converged());
        return results.gem->traces.potential;
    };
    CAPTURE(body);
    CHECK(difference(traces("real"), traces("damped")) < 1e-6);
}
