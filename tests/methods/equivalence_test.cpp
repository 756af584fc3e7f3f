// Two descriptions of one problem must give one answer.
#include "runs.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

/// A ring and a cylinder with data between them, turned, then scaled, then moved.
Results transformed(double turn, double scale, Point shift, double speed) {
    const auto place = [&](Point p) { return shift + scale * rotated(p, turn); };
    const auto at = [&](Point p) { return fmt::format("[{}, {}]", place(p).x, place(p).y); };
    const Point data = place({0.4, 2.2});
    const double time = scale / speed;
    const std::string bump = fmt::format("exp(-6*((x - ({}))^2 + (y - ({}))^2)/{}^2)", data.x, data.y, scale);
    return solved(
        fmt::format(R"({{"type": "split-ring", "centre": {}, "radius": {}, "half_opening": 0.6, "orientation": {}}},
                       {{"type": "cylinder-array", "centres": [{}], "radius": {}}})",
                    at({-0.7, 0}), 0.5 * scale, 1 + turn, at({0.8, -0.1}), 0.3 * scale),
        fmt::format(R"("medium": {{"speed": {}}}, "initial": {{"potential": "{}", "rate": "{}/{}"}}, "tolerance": 1e-7,
                       "domain": {{"x": [{}, {}], "y": [{}, {}]}}, "gem": {{}}, "sem": {{}},
                       "resonances": {{"real": [0, {}], "imag": [{}, 0]}},
                       "probes": {{"points": [{}, {}], "times": [{}, {}, {}]}})",
                    speed, bump, bump, time, data.x - 2.1 * scale, data.x + 2.1 * scale, data.y - 2.1 * scale,
                    data.y + 2.1 * scale, 6 / time, -0.6 / time, at({-0.6, 0.1}), at({1.5, -1}), 2.5 * time, 4 * time,
                    15 * time));
}

}  // namespace

TEST_CASE("Turning, moving or rescaling a case transforms its answer") {
    const Results plain = transformed(0, 1, {}, 1);
    REQUIRE(plain.converged());
    const auto check = [&](const Results& other, double time) {
        CHECK(other.converged());
        CHECK(difference(other.gem->traces.potential, plain.gem->traces.potential) < 1e-7);
        CHECK(difference(other.sem->traces.potential, plain.sem->traces.potential) < 1e-7);
        REQUIRE(other.resonances->found.size() == plain.resonances->found.size());
        for (std::size_t j = 0; j < plain.resonances->found.size(); ++j) {
            CHECK(std::abs(other.resonances->found[j].omega * time / plain.resonances->found[j].omega - 1.0) < 1e-9);
        }
    };
    check(transformed(2.1, 1, {}, 1), 1);
    check(transformed(0, 1, {300, -70}, 1), 1);
    check(transformed(0, 0.1, {}, 343), 0.1 / 343);
}

TEST_CASE("A circle given as a curve equals a cylinder in every stage") {
    const std::string wall =
        GENERATE(R"("wall": "hard")", R"("wall": "soft")", R"("material": {"speed": 0.7, "density": 1.8})");
    const std::string keys = R"j("tolerance": 1e-7, "incident": {"type": "line-source", "position": [1, 0.6]},
        "initial": {"potential": "exp(-3*((x - 1)^2 + y^2))", "rate": "y*exp(-3*(x^2 + y^2))"}, "domain": {"x": [-3, 4], "y": [-3, 3]},
        "harmonic": {"omega": [0.01, 3.0060319471, 5], "far_field": [0, 2]}, "resonances": {"real": [0, 5], "imag": [-2.2, 0]},
        "gem": {"omega_max": 5}, "sem": {}, "snapshots": {"times": [1], "spacing": 0.2},
        "probes": {"points": [[1, 0], [0.2, 0.8001], [-2, 1], [0.3, 0.1], [0.2, -0.7999]], "times": [0, 2, 7]})j";
    Snapshots round;
    Snapshots traced;
    const Results cylinder =
        solved(R"({"type": "cylinder-array", "centres": [[0.2, 0]], "radius": 0.8, )" + wall + "}", keys, &round);
    const Results curve =
        solved(R"j({"type": "curve", "x": "0.2 + 0.8*cos(s)", "y": "-0.8*sin(s)", )j" + wall + "}", keys, &traced);
    CAPTURE(wall);
    CHECK(difference(cylinder.harmonic->potential, curve.harmonic->potential) < 1e-7);
    CHECK(difference(cylinder.harmonic->far_field, curve.harmonic->far_field) < 1e-7);
    CHECK(difference(cylinder.harmonic->force_x, curve.harmonic->force_x) < 1e-7);
    CHECK(difference(cylinder.gem->traces.potential, curve.gem->traces.potential) < 1e-7);
    CHECK(difference(cylinder.sem->traces.potential, curve.sem->traces.potential) < 1e-6);
    CHECK(difference(round.frames, traced.frames) < 1e-7);
    REQUIRE(!cylinder.resonances->found.empty());
    REQUIRE(cylinder.resonances->found.size() == curve.resonances->found.size());
    for (std::size_t j = 0; j < curve.resonances->found.size(); ++j) {
        CHECK(std::abs(cylinder.resonances->found[j].omega - curve.resonances->found[j].omega) < 1e-7);
        CHECK(cylinder.resonances->found[j].multiplicity == curve.resonances->found[j].multiplicity);
    }
}

TEST_CASE("A curve through points equals the curve of their formula") {
    const auto field = [](const std::string& curve) {
        return solved(curve, R"("incident": {"type": "plane-wave", "direction": 1}, "harmonic": {"omega": [2]},
            "probes": {"points": [[2, 0], [-1.3, 0]]})")
            .harmonic->potential;
    };
    const auto through = [&](int count, double jitter, int digits) {
        std::string list;
        for (int j = 0; j <= count; ++j) {
            const double s = 2 * pi * (j + (j < count ? jitter * std::sin(j * j) : 0)) / count;
            list += fmt::format("{}[{:.{}f}, {:.{}f}]", j > 0 ? "," : "", std::cos(s) + 0.65 * std::cos(2 * s) - 0.65,
                                digits, 1.5 * std::sin(s), digits);
        }
        return field(R"({"type": "curve", "points": [)" + list + "]}");
    };
    const ComplexMatrix exact = field(kite);
    CHECK(difference(through(12, 0, 15), exact) < 1e-9);
    CHECK(difference(through(200, 0, 5), exact) < 3e-5);
    CHECK(difference(through(120, 0.3, 15), exact) < 1e-4);
}

TEST_CASE("Outlines that enclose no simple area are refused") {
    const auto refusal_of = [](const std::string& keys) {
        try {
            parsed_bodies(R"({"type": "curve", )" + keys + "}");
        } catch (const std::exception& error) {
            return std::string(error.what());
        }
        return std::string();
    };
    const auto refusal = [&](const std::string& x, const std::string& y) {
        return refusal_of(fmt::format(R"("x": "{}", "y": "{}")", x, y));
    };
    CHECK(refusal_of(R"("points": [[0,0], [1,0], [2,0], [2,1], [2,2], [1,2], [0,2], [0,1]])").find("corner") !=
          std::string::npos);
    CHECK(refusal("cos(s)", "sin(2*s)").find("crosses itself") != std::string::npos);
    CHECK(refusal("cos(2*s)", "sin(2*s)").find("once around") != std::string::npos);
    CHECK(refusal("cos(s)^3", "sin(s)^3").find("stops") != std::string::npos);
    CHECK(refusal("cos(s)", "0").find("turns back") != std::string::npos);
    CHECK(refusal("cos(s/2)", "sin(s/2)").find("close up") != std::string::npos);
    CHECK(refusal("abs(cos(s))", "sin(s)").find("smooth") != std::string::npos);
    CHECK(refusal("1", "2").find("single point") != std::string::npos);
}
