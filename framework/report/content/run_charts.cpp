// The charts of a run, but for those of its harmonic stage.
#include <fmt/format.h>

#include <algorithm>

#include "report/content/charts.hpp"
#include "report/drawing/numbers.hpp"

namespace gemsem::report {
namespace {

ChartGroup resonance_charts(const ResonanceResults& results, const Units& units) {
    const Complex low = units.frequency(Complex(results.searched.x.low, results.searched.y.low));
    const Complex high = units.frequency(Complex(results.searched.x.high, std::min(results.searched.y.high, 0.0)));
    const std::string symbol = units.frequency_symbol();
    Chart plane{.x = linear_axis(real_frequency_axis(units), {low.real(), high.real()}, 0.015),
                .y = linear_axis({"Im " + symbol, units.unit("Hz")}, {low.imag(), high.imag()}, 0.04),
                .series = {{"simple", {}, Style::dots, 0}, {"multiple", {}, Style::rings, 1}}};
    Chart quality = plane;
    for (const Resonance& resonance : results.found) {
        const int kind = resonance.multiplicity > 1 ? 1 : 0;
        const Complex frequency = units.frequency(resonance.omega);
        plane.series[kind].points.push_back({frequency.real(), frequency.imag()});
        quality.series[kind].points.push_back({frequency.real(), resonance.q_factor()});
    }
    quality.y = logarithmic_axis({"Q"}, quality.series);
    if (plane.series[1].points.empty()) plane.series = {{"", plane.series[0].points, Style::dots}};
    return {"resonances", "Resonances", fmt::format("Q = Re {0} / (−2 Im {0}).", symbol), {plane, quality}};
}

/// Of the first series, for the SEM is exponentially large before the wave arrives.
double trace_peak(const Chart& chart) {
    return std::abs(std::ranges::max(chart.series.front().points, {}, [](Point at) { return std::abs(at.y); }).y);
}

/// A trace that is only noise gets the scale of the largest, on which it is a flat line.
void flatten_noise(std::vector<Chart>& charts, double noise) {
    constexpr double rounding = 1e-12;    // beside the largest trace
    constexpr double flat_enough = 1000;  // the least scale, over the noise
    if (charts.empty()) return;
    const double largest = trace_peak(std::ranges::max(charts, {}, trace_peak));
    const double scale = round_scale(std::max(largest, flat_enough * noise));
    for (Chart& chart : charts) {
        if (trace_peak(chart) > std::max(noise, rounding * largest)) continue;
        chart.y.range = {-scale, scale};
        chart.title += ": zero within the error";
    }
}

ChartGroup trace_charts(const StoredRun& run, const Units& units) {
    constexpr Index most_probes = 24;
    constexpr double headroom = 0.12;
    const Results& results = run.results;
    ChartGroup group{"traces", "Probe traces"};
    for (const Index probe : evenly_chosen(std::ssize(results.probe_points), most_probes)) {
        Chart chart{.title = probe_name(results, probe, units)};
        const auto add = [&](const std::string& label, const Traces& method, Index colour) {
            const std::vector<double> values = matrix_row(units.si ? method.pressure : method.potential, probe);
            chart.series.push_back({label, graph(results.probe_times, values),
                                    chart.series.empty() ? Style::line : Style::dashed, colour});
        };
        if (results.gem) add("GEM", results.gem->traces, 0);
        if (results.sem) add("SEM", results.sem->traces, 1);
        if (chart.series.empty() || !has_values(chart.series.front())) continue;
        if (chart.series.size() == 1 && results.gem) chart.series.front().label.clear();
        chart.x = linear_axis(units.time_axis(), chart.series, &Point::x, 0);
        chart.y = linear_axis(units.field_axis(), std::span(chart.series).first(1), &Point::y, headroom);
        group.charts.push_back(std::move(chart));
    }
    flatten_noise(group.charts, noise_in_time(run));
    group.caption = fmt::format(
        "{}The {} {}{}.", omission(std::ssize(group.charts), std::ssize(results.probe_points), "probes"),
        units.field_name(), units.field_symbol(), results.gem && results.sem ? ", on the scale of the GEM" : "");
    return group;
}

ChartGroup difference_chart(const StoredRun& run, const Units& units) {
    const Results& results = run.results;
    Chart chart{.series = {{"largest over the probes", graph(results.probe_times, results.probe_difference)},
                           {"largest over the grid", graph(run.snapshot_times, results.snapshot_difference),
                            Style::dashed, 1}}};
    std::erase_if(chart.series, [](const Series& series) { return !has_values(series); });
    if (chart.series.empty()) return {};
    chart.x = linear_axis(units.time_axis(), chart.series, &Point::x, 0.01);
    chart.y = logarithmic_axis({"|GEM − SEM|", units.unit("m²/s")}, chart.series, 24);
    return {"difference",
            "GEM against SEM",
            "The difference in the potential. The SEM holds only after the first transient.",
            {chart}};
}

/// Of the potential that drives the GEM. In SI it is in decibels below its peak.
ChartGroup spectrum_chart(const Results& results, const Units& units) {
    constexpr int decades = 10;
    constexpr double level_range = 100;  // dB
    const GemResults& gem = *results.gem;
    Chart chart{.series = {{"", graph(units.frequencies(gem.spectrum_omega), gem.spectrum)}}};
    if (!has_values(chart.series.front())) return {};
    mark_resonances(chart, results, units);
    std::vector<Point>& points = chart.series.front().points;
    chart.x = linear_axis(units.frequency_axis(), {0, points.back().x});
    if (units.si) {
        const double peak = std::ranges::max(points, {}, &Point::y).y;
        for (Point& point : points) point.y = 20 * std::log10(point.y / peak);
        chart.y = linear_axis({"Level of the excitation", "dB"}, {-level_range, 0.05 * level_range});
    } else {
        // The spectrum often falls to zero at omega = 0, which would take most of the decades.
        Series main_part = chart.series.front();
        std::erase_if(main_part.points, [&](Point point) { return chart.x.fraction(point.x) < 0.01; });
        chart.y = logarithmic_axis({"spectral amplitude"}, {&main_part, 1}, decades);
    }
    return {"spectrum", "Spectrum", "How strongly each frequency is excited in the GEM.", {chart}};
}

}  // namespace

std::vector<double> matrix_row(const RealMatrix& matrix, Index row) {
    std::vector<double> values(row < matrix.rows() ? matrix.columns() : 0);
    for (Index j = 0; j < std::ssize(values); ++j) values[j] = matrix(row, j);
    return values;
}

std::string probe_name(const Results& results, Index probe, const Units& units) {
    const Point point = results.probe_points[probe];
    return fmt::format("Probe {} at ({}, {}){}", probe + 1, number(point.x, 3), number(point.y, 3), units.unit(" m"));
}

Quantity real_frequency_axis(const Units& units) {
    return units.si ? units.frequency_axis() : Quantity{"Re ω"};
}

void mark_resonances(Chart& chart, const Results& results, const Units& units) {
    if (!results.resonances) return;
    for (const Resonance& resonance : results.resonances->found) {
        chart.resonances.push_back(units.frequency(resonance.omega.real()));
    }
}

RunCharts run_charts(const StoredRun& run) {
    const Results& results = run.results;
    const Units units{run.si_units};
    RunCharts charts{.traces = trace_charts(run, units), .difference = difference_chart(run, units)};
    if (results.resonances) charts.resonances = resonance_charts(*results.resonances, units);
    if (results.gem && units.si) charts.spectrum = probe_spectra(run);
    if (results.gem && charts.spectrum.charts.empty()) charts.spectrum = spectrum_chart(results, units);
    if (results.harmonic) add_harmonic_charts(run, charts);
    return charts;
}

}  // namespace gemsem::report
