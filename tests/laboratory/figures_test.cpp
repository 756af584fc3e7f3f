// What the figures and the report show in SI units.
#include "laboratory/air.hpp"
#include "report/content/charts.hpp"
#include "report/content/fields.hpp"

namespace gemsem::test {
namespace {

using namespace report;

std::string label_of(const Axis& axis) {
    return choose_ticks(axis, 30, Direction::horizontal).label;
}

}  // namespace

TEST_CASE("an axis takes the prefix that suits its numbers") {
    CHECK(label_of(linear_axis({"Time", "s"}, {0, 0.015})) == "Time (ms)");
    CHECK(label_of(linear_axis({"Time", "s"}, {0, 2})) == "Time (s)");
    CHECK(label_of(linear_axis({"Time", "s"}, {0, 5e-5})) == "Time (µs)");
    CHECK(label_of(linear_axis({"Frequency", "Hz"}, {100, 4000})) == "Frequency (Hz)");
    const Ticks ticks = choose_ticks(linear_axis({"Frequency", "Hz"}, {0, 40000}), 30, Direction::horizontal);
    CHECK(ticks.label == "Frequency (kHz)");
    CHECK(ticks.marks.back().text == "40");
    CHECK(label_of(linear_axis({"t"}, {0, 5e-5})) == "t / 10⁻⁵");
}

TEST_CASE("a plane wave of 1 Pa has 91 dB, in the chart and on the map") {
    const Workspace work;
    const StoredRun run =
        run_in_air(work, R"("incident": {"type": "plane-wave", "pressure": 1}, "probes": {"points": [[0, 0]]},
        "harmonic": {"frequency": [100, 200]}, "snapshots": {"x": [0, 1], "y": [0, 1], "spacing": 0.02})");
    constexpr double level = 90.969;
    const RunCharts charts = run_charts(run);
    const Point first = charts.response.charts.at(0).series.at(0).points.at(0);
    CHECK(first.x == 100);
    CHECK(std::abs(first.y - level) < 1e-3);
    // An insertion loss of rounding errors is a flat line.
    CHECK(charts.insertion_loss.charts.at(0).y.range.width() >= 1);

    const Panel panel = read_fields(run).levels.frames.at(1).panels.at(0);
    for (const int shade : {std::ranges::min(panel.image.pixels), std::ranges::max(panel.image.pixels)}) {
        CHECK(std::abs(panel.middle + panel.scale * (shade - zero_level) / zero_level - level) < 0.2);
    }
}

TEST_CASE("the spectrum at a probe is that of its pressure") {
    const RunCharts charts = run_charts(run_in_air(
        Workspace(), R"j("gem": {}, "incident": {"type": "plane-wave", "pressure": "exp(-((t - 2e-3)/3e-4)^2)"},
        "probes": {"points": [[0, 0]], "times": {"from": 0, "to": 8e-3, "count": 100}})j"));
    const Chart& chart = charts.spectrum.charts.at(0);
    double worst = 0;
    for (const auto [frequency, level] : chart.series.at(0).points) {
        const double exact = 20 * std::log10(std::exp(-std::pow(pi * frequency * 3e-4, 2)));
        if (chart.x.range.contains(frequency)) worst = std::max(worst, std::abs(level - exact));
    }
    CHECK(chart.x.range.high > 2700);
    CHECK(worst < 0.01);
}

TEST_CASE("curves that coincide share one line and one label") {
    const RunCharts charts = run_charts(run_in_air(Workspace(), R"("incident": {"type": "plane-wave", "pressure": 1},
        "scatterers": [{"type": "cylinder-array", "centres": [[0, 0.2], [0.4, 0], [0, -0.2]], "radius": 0.1}],
        "harmonic": {"frequency": [300, 500, 700], "fields": false}, "probes": {"points": [[1, 0.3], [1, -0.3], [1, 0]]})"));
    const std::vector<Series>& forces = charts.forces.charts.at(0).series;
    REQUIRE(forces.size() == 2);
    CHECK(forces[0].label == "Bodies 0, 2");
    CHECK(forces[1].label == "Body 1");
    CHECK(charts.insertion_loss.charts.at(0).series.at(0).label == "Probes 1, 2");
}

TEST_CASE("only a plane wave has a cross section in metres") {
    const auto has_chart = [](const std::string& wave) {
        const std::string stage = R"("harmonic": {"frequency": [300, 500], "fields": false}, "incident": )";
        return !run_charts(run_in_air(Workspace(), two_tubes + stage + wave)).cross_section.charts.empty();
    };
    CHECK(has_chart(R"({"type": "plane-wave"})"));
    CHECK_FALSE(has_chart(R"({"type": "line-source", "position": [-1, 0]})"));
}

TEST_CASE("noise is not drawn as a signal") {
    // The two sources cancel on y = 0, and their pulse has left the grid by the last snapshot.
    const Workspace work;
    const std::string drive = R"j("pressure": "exp(-((t - 2e-3)/3e-4)^2)"})j";
    const StoredRun run = run_in_air(work, R"("incident": [{"type": "plane-wave", "direction": 1, )" + drive + R"(,
        {"type": "plane-wave", "direction": -1, "amplitude": -1, )" +
                                               drive + R"(], "gem": {},
        "harmonic": {"frequency": [300, 500], "fields": false},
        "probes": {"points": [[0.1, 0], [0.1, 0.2]], "times": {"from": 0, "to": 8e-3, "count": 40}},
        "snapshots": {"times": [2e-3, 8e-3], "x": [-0.2, 0.2], "y": [-0.2, 0.2], "spacing": 0.1})");
    const RunCharts charts = run_charts(run);
    const std::vector<Chart>& traces = charts.traces.charts;
    CHECK(contains(traces.at(0).title, "zero within the error"));
    CHECK(traces[0].y.range.high > 0.5);
    CHECK_FALSE(contains(traces.at(1).title, "zero"));
    CHECK(charts.response.charts.at(0).series.size() == 1);
    const FieldImage last = read_fields(run).snapshots.frames.at(1).panels.at(0).image;
    for (const int shade : {std::ranges::min(last.pixels), std::ranges::max(last.pixels)})
        CHECK(std::abs(shade - zero_level) < 10);
}

TEST_CASE("outlines keep their corners, and an open wall stays open") {
    const Scene scene =
        run_in_air(Workspace(), R"("incident": {"type": "plane-wave"}, "harmonic": {"frequency": 100, "fields": false},
        "tolerance": 1e-3, "scatterers": [{"type": "polygon", "vertices": [[0, 0], [0.7, 0.01], [0.1, 0.3]]},
                                          {"type": "screen", "vertices": [[2, 0], [2, 0.33], [2.4, 0.5]]}])")
            .scene;
    const auto passes = [](const Outline& outline, Point corner) {
        return std::ranges::any_of(outline.wall, [&](Point point) { return length(point - corner) < 1e-12; });
    };
    const Outline& triangle = scene.outlines.at(0);
    CHECK(triangle.fill == Material::Kind::solid);
    for (const Point corner : {Point{0, 0}, {0.7, 0.01}, {0.1, 0.3}}) CHECK(passes(triangle, corner));
    const Outline& screen = scene.outlines.at(1);
    CHECK(screen.fill == Material::Kind::ambient);
    CHECK(passes(screen, {2, 0.33}));
    CHECK(std::abs(length(screen.wall.front() - screen.wall.back()) - std::hypot(0.4, 0.5)) < 1e-12);
}

}  // namespace gemsem::test
