// A ground, against images that are written out and against exact solutions.
#include "output/finite.hpp"
#include "placement/helpers.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

std::string ground_at(double y, double sign) {
    return fmt::format(R"("ground": {{"y": {}, "wall": "{}"}}, )", y, sign > 0 ? "hard" : "soft");
}

template <class T>
Matrix<T> first_rows(const Matrix<T>& matrix, Index count) {
    return Matrix<T>(matrix.view().middle_rows(0, count));
}

const std::string half_disc = R"({"type": "polygon", "vertices": [[1, 0], [-1, 0]], "bulges": [1, 0]})";
const std::string whole_disc = R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1})";

}  // namespace

TEST_CASE("Bodies above a ground scatter as they do beside their images") {
    // The ground is at y = -1. The triangle is so low that it is coupled directly to its image.
    const std::string above =
        R"({"type": "split-ring", "radius": 0.5, "half_opening": 0.6, "orientation": 1, "centre": [0, 0]},
        {"type": "polygon", "vertices": [[2, -0.9], [3, -0.8], [2.2, -0.5]]},
        {"type": "cylinder-array", "centres": [[-2, -0.4]], "radius": 0.4, "material": {"speed": 0.7}})";
    const std::string below =
        R"({"type": "split-ring", "radius": 0.5, "half_opening": 0.6, "orientation": -1, "centre": [0, -2]},
        {"type": "polygon", "vertices": [[2, -1.1], [3, -1.2], [2.2, -1.5]]},
        {"type": "cylinder-array", "centres": [[-2, -1.6]], "radius": 0.4, "material": {"speed": 0.7}})";
    const std::string waves =
        R"({"type": "plane-wave", "direction": -0.7, "through": [1, 2]}, {"type": "line-source", "position": [0.1, 0.2], "phase": 1})";
    const std::string stage = R"(], "harmonic": {"omega": 2.5, "far_field": [0.3, 2]}, "tolerance": 1e-5,
        "probes": {"points": [[0, -0.2], [-2, -0.3], [2.4, -0.95], [1, -1]]})";
    for (const double sign : {1, -1}) {
        const Results half = solved(above, ground_at(-1, sign) + R"("incident": [)" + waves + stage);
        const std::string images =
            fmt::format(R"(, {{"type": "plane-wave", "direction": 0.7, "through": [1, -4], "amplitude": {0}}},
            {{"type": "line-source", "position": [0.1, -2.2], "phase": 1, "amplitude": {0}}})",
                        sign);
        const Results whole = solved(above + ", " + below, R"("incident": [)" + waves + images + stage);
        CHECK(difference(half.harmonic->potential, whole.harmonic->potential) < 1e-5);
        CHECK(difference(half.harmonic->far_field, whole.harmonic->far_field) < 1e-5);
        CHECK(difference(half.harmonic->force_y, first_rows(whole.harmonic->force_y, 3)) < 1e-4);
        CHECK(half.harmonic->cross_section[0] == Approx(whole.harmonic->cross_section[0] / 2).epsilon(1e-5));
        CHECK(half.harmonic->optical_residual[0] < 1e-4);
        CHECK((std::abs(half.harmonic->potential(3, 0)) < 1e-5) == (sign < 0));
    }
}

TEST_CASE("A half disc on a hard ground is half a cylinder, and bears the force on its own side") {
    constexpr int count = 200;
    std::string points;
    for (int j = 0; j < count; ++j) {
        const Point point = polar_point(1, pi * (j + 0.5) / count);
        points += fmt::format("{}[{}, {}]", j > 0 ? ", " : "", point.x, point.y);
    }
    const std::string stage = R"("harmonic": {"omega": 2}, "tolerance": 1e-7, "probes": {"points": [)" + points + "]}";
    const Results half =
        solved(half_disc, ground_at(0, 1) + R"("incident": {"type": "plane-wave", "direction": -1}, )" + stage);
    const Results whole = solved(
        whole_disc,
        R"("incident": [{"type": "plane-wave", "direction": -1}, {"type": "plane-wave", "direction": 1}], )" + stage);
    CHECK(difference(half.harmonic->potential, whole.harmonic->potential) < 1e-6);
    Complex lift = 0;
    for (int j = 0; j < count; ++j)
        lift -= Complex(0, 2) * whole.harmonic->potential(j, 0) * whole.probe_points[j].y * (pi / count);
    CHECK(std::abs(half.harmonic->force_x(0, 0) - whole.harmonic->force_x(0, 0) / 2.0) < 1e-6);
    CHECK(std::abs(half.harmonic->force_y(0, 0) - lift) < 1e-3);
}

TEST_CASE("A ground keeps the resonances of its own parity, with the norm of the half plane") {
    // The modes of a cylinder are cos(n theta) and sin(n theta).
    const std::string fluid = R"(, "material": {"speed": 0.4}})";
    const std::string stage = R"("resonances": {"real": [1.2, 1.7], "imag": [-0.25, 0]}, "tolerance": 1e-6,
        "snapshots": {"x": [0.3, 0.6], "y": [-0.3, 0.3], "spacing": 0.3})";
    ComplexFields all;
    const Results whole = solved(whole_disc.substr(0, whole_disc.size() - 1) + fluid, stage, &all);
    REQUIRE(whole.resonances->found.size() == 2);  // n = 0 and n = 2
    std::vector<Complex> squares(2);
    for (const double sign : {1, -1}) {
        ComplexFields sink;
        const Results half =
            solved(half_disc.substr(0, half_disc.size() - 1) + fluid, ground_at(0, sign) + stage, &sink);
        CHECK(half.converged());
        REQUIRE(half.resonances->found.size() == (sign > 0 ? 2 : 1));
        for (const Resonance& resonance : half.resonances->found) {
            CHECK(resonance.multiplicity == 1);
            CHECK(std::ranges::any_of(whole.resonances->found, [&](const Resonance& other) {
                return std::abs(other.omega - resonance.omega) < 1e-6;
            }));
        }
        for (const std::vector<Complex>& mode : sink.fields) {
            CHECK(std::isnan(mode[0].real()));
            for (const int i : {0, 1}) squares[i] += mode[4 + i] * mode[4 + i];
        }
    }
    // The sum of the squares of orthonormal modes does not depend on their basis.
    for (const int i : {0, 1}) {
        Complex expected = 0;
        for (const std::vector<Complex>& mode : all.fields) expected += 2.0 * mode[4 + i] * mode[4 + i];
        CHECK(std::abs(squares[i] - expected) < 1e-5 * std::abs(expected));
    }
}

TEST_CASE("Pulses over a ground are those beside the images, on both paths and in the SEM") {
    const std::string ring =
        R"({"type": "split-ring", "radius": 0.6, "half_opening": 0.5, "orientation": 2, "centre": [0, 1]})";
    const std::string image =
        R"({"type": "split-ring", "radius": 0.6, "half_opening": 0.5, "orientation": -2, "centre": [0, -1]})";
    const std::string probes =
        R"("probes": {"points": [[0, 1], [1, 0.2]], "times": [0, 4, 8, 25]}, "tolerance": 1e-4, )";
    const std::string bump = "exp(-2*((x + 3)^2 + (y - 2.5)^2))";
    for (const double sign : {1, -1}) {
        const std::string stages = fmt::format(
            R"("gem": {{"path": "{}"}}, "sem": {{}}, "resonances": {{"real": [0, 4], "imag": [-0.3, 0]}}, )",
            sign > 0 ? "damped" : "real");
        const Results half =
            solved(ring, ground_at(0, sign) + probes + stages +
                             R"("domain": {"x": [-6, 0], "y": [0, 5.5]}, "initial": {"potential": ")" + bump + "\"}");
        const Results whole = solved(
            ring + ", " + image,
            probes + stages +
                fmt::format(
                    R"j("domain": {{"x": [-6, 0], "y": [-5.5, 5.5]}}, "initial": {{"potential": "{} + ({})*exp(-2*((x + 3)^2 + (y + 2.5)^2))"}})j",
                    bump, sign));
        CHECK(half.converged());
        CHECK(std::abs(half.gem->traces.potential(0, 1)) > 0.01);
        CHECK(difference(half.gem->traces.potential, whole.gem->traces.potential) < 1e-4);
        CHECK(difference(half.sem->traces.potential, whole.sem->traces.potential) < 1e-4);
        CHECK(half.resonances->found.size() < whole.resonances->found.size());
    }
}

TEST_CASE("A plane pulse over bare ground comes with its echo, and the grid is empty below") {
    Snapshots sink;
    const Results results = solved("", ground_at(1, -1) + R"j("gem": {}, "tolerance": 1e-5,
        "incident": {"type": "plane-wave", "direction": "-pi/2", "through": [0, 4], "signal": "exp(-(t - 5)^2)"},
        "snapshots": {"x": [0, 1], "y": [0, 3], "spacing": 1, "times": [9]})j",
                                   &sink);
    CHECK(std::isnan(sink.frames(0, 0)));
    for (const int y : {1, 2, 3}) {
        const double exact = std::exp(-std::pow(4.0 - (4 - y), 2)) - std::exp(-std::pow(4.0 - (2 + y), 2));
        CHECK(std::abs(sink.frames(2 * y, 0) - exact) < 1e-5);
    }
}

TEST_CASE("A block on the ground leaves the grid empty beneath it, and no other point") {
    const Case problem = parsed_case(ground_at(0, 1) + R"("scatterers": [)" + half_disc +
                                     R"(], "incident": {"type": "plane-wave", "direction": -1},
        "harmonic": {"omega": 1}, "snapshots": {"x": [0, 2], "y": [0, 2], "spacing": 2}, "tolerance": 1e-3)");
    ComplexFields sink;
    FiniteFields checked(problem, sink);
    solve(problem, {.fields = &checked});
    CHECK(std::isnan(sink.fields.at(0)[0].real()));
    CHECK(std::abs(sink.fields.at(0)[1]) > 0.1);
}

TEST_CASE("Initial data that break the ground's condition are warned of") {
    const auto warns_of = [](double sign, const std::string& data) {
        static const Registry registry(plugin_folders());
        const std::string text = "{" + ground_at(0, sign) + R"("gem": {}, "domain": {"x": [-5, 5], "y": [-1, 5]},
            "probes": {"points": [[0, 1]], "times": [1]}, "initial": {"potential": ")" +
                                 data + "\"}}";
        return !CaseFile::parse(text, ".").build(registry).warnings.empty();
    };
    CHECK(warns_of(-1, "exp(-x^2 - y^2)"));
    CHECK_FALSE(warns_of(1, "exp(-x^2 - y^2)"));
    CHECK(warns_of(1, "y*exp(-x^2 - y^2)"));
    CHECK_FALSE(warns_of(-1, "y*exp(-x^2 - y^2)"));
}

TEST_CASE("What is below the ground, or cannot stand on it, is refused by name") {
    const auto refusal_of = [](const std::string& body, const std::string& wave, const std::string& more = "") {
        return refusal(ground_at(0, -1) + R"("scatterers": [)" + body + R"(], "incident": {)" + wave +
                       R"(}, "harmonic": {"omega": 1)" + more + "}");
    };
    const std::string plane = R"("type": "plane-wave", "direction": -1)";
    CHECK(refusal_of(half_disc, plane).empty());
    CHECK_THAT(refusal_of(whole_disc, plane), Catch::Contains("scatterers[0] reaches 1 below the ground"));
    CHECK_THAT(refusal_of(R"({"type": "cylinder-array", "centres": [[2, 1]], "radius": 1})", plane),
               Catch::Contains("touches the ground at (2, 0)") && Catch::Contains("gemsem.standing-body/1"));
    CHECK_THAT(refusal_of(R"({"type": "polygon", "vertices": [[0, 0], [1, 1], [-1, 1]]})", plane),
               Catch::Contains("cannot stand on it"));
    CHECK_THAT(refusal_of("", R"("type": "line-source", "position": [0, -1])"),
               Catch::Contains("incident.position: the line source at (0, -1) is below"));
    CHECK_THAT(refusal_of("", R"("type": "line-source", "position": [1, 0])"),
               Catch::Contains("cancelled by its image"));
    CHECK_THAT(refusal_of("", R"("type": "plane-wave", "direction": 0)"),
               Catch::Contains("cancelled by its reflection"));
    CHECK_THAT(refusal_of("", plane, R"(, "far_field": [1, 4])"), Catch::Contains("the angle 4 points below"));
    CHECK_THAT(refusal_of("", plane, R"(}, "probes": {"points": [[0, -0.1]])"),
               Catch::Contains("the probe at (0, -0.1) is below"));
}
