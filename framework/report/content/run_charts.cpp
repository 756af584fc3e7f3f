#include <fmt/core.h>

#include <algorithm>

#include "report/content/charts.hpp"
#include "report/drawing/colours.hpp"
#include "report/drawing/numbers.hpp"

namespace gemsem::report {
namespace {

constexpr double margin = 0.06;

std::vector<double> row(const RealMatrix& matrix, Index i) {
    std::vector<double> values(i < matrix.rows() ? matrix.columns() : 0);
    for (Index j = 0; j < std::ssize(values); ++j) values[j] = matrix(i, j);
    return values;
}

RealMatrix moduli(const ComplexMatrix& matrix) {
    RealMatrix result(matrix.rows(), matrix.columns());
    std::ranges::transform(matrix.values(), result.values().begin(), [](Complex z) { return std::abs(z); });
    return result;
}

bool has_values(const Series& series) {
    return std::ranges::any_of(series.points, [](Point point) { return std::isfinite(point.y); });
}

std::string probe_name(const Results& results, Index probe) {
    const Point point = results.probe_points[probe];
    return fmt::format("Probe {} at ({}, {})", probe + 1, number(point.x, 3), number(point.y, 3));
}

std::vector<double> resonant_frequencies(const Results& results) {
    std::vector<double> frequencies;
    if (results.resonances) {
        for (const Resonance& resonance : results.resonances->found) frequencies.push_back(resonance.omega.real());
    }
    return frequencies;
}

ChartGroup resonances(const ResonanceResults& results) {
    Chart plane{.x = linear_axis("Re ω", results.searched.x, 0.015),
                .y = linear_axis("Im ω", {results.searched.y.low, std::min(results.searched.y.high, 0.0)}, 0.04),
                .series = {{"simple", {}, Style::dots, 0}, {"multiple", {}, Style::rings, 1}}};
    Chart quality = plane;
    for (const Resonance& resonance : results.found) {
        const int kind = resonance.multiplicity > 1 ? 1 : 0;
        plane.series[kind].points.push_back({resonance.omega.real(), resonance.omega.imag()});
        quality.series[kind].points.push_back({resonance.omega.real(), resonance.q_factor()});
    }
    quality.y = logarithmic_axis("Q", quality.series);
    if (plane.series[1].points.empty()) plane.series = {{"", plane.series[0].points, Style::dots}};
    return {"resonances", "Resonances", "Q = Re ω / (−2 Im ω).", {plane, quality}};
}

ChartGroup traces(const Results& results) {
    constexpr Index most_probes = 24;
    ChartGroup group{"traces", "Probe traces"};
    for (const Index probe : evenly_chosen(std::ssize(results.probe_points), most_probes)) {
        Chart chart{.title = probe_name(results, probe)};
        const auto add = [&](const std::string& label, const Traces& method, Index colour) {
            chart.series.push_back({label, graph(results.probe_times, row(method.potential, probe)),
                                    chart.series.empty() ? Style::line : Style::dashed, colour});
        };
        if (results.gem) add("GEM", results.gem->traces, 0);
        if (results.sem) add("SEM", results.sem->traces, 1);
        if (chart.series.empty() || !has_values(chart.series.front())) continue;
        chart.x = linear_axis("t", chart.series, &Point::x, 0);
        // The first method sets the scale, for the SEM is exponentially large before the wave arrives.
        chart.y = linear_axis("φ", std::span(chart.series).first(1), &Point::y, 2 * margin);
        group.charts.push_back(std::move(chart));
    }
    group.caption = omission(std::ssize(group.charts), std::ssize(results.probe_points), "probes") + "The potential φ";
    group.caption += results.gem && results.sem ? ", on the scale of the GEM." : ".";
    return group;
}

ChartGroup difference(const StoredRun& run) {
    const Results& results = run.results;
    Chart chart{.series = {{"largest over the probes", graph(results.probe_times, results.probe_difference)},
                           {"largest over the grid", graph(run.snapshot_times, results.snapshot_difference),
                            Style::dashed, 1}}};
    std::erase_if(chart.series, [](const Series& series) { return !has_values(series); });
    if (chart.series.empty()) return {};
    chart.x = linear_axis("t", chart.series, &Point::x, 0.01);
    chart.y = logarithmic_axis("|GEM − SEM|", chart.series, 24);
    return {"difference",
            "GEM against SEM",
            "The difference in the potential. The SEM holds only after the first transient.",
            {chart}};
}

ChartGroup spectrum(const Results& results, const GemResults& gem) {
    Chart chart{.series = {{"", graph(gem.spectrum_omega, gem.spectrum)}}, .resonances = resonant_frequencies(results)};
    if (!has_values(chart.series.front())) return {};
    chart.x = linear_axis("ω", {0, chart.series.front().points.back().x});
    // The spectrum often falls to zero at omega = 0, which would take most of the decades.
    Series main_part = chart.series.front();
    std::erase_if(main_part.points, [&](Point point) { return chart.x.fraction(point.x) < 0.01; });
    chart.y = logarithmic_axis("spectral amplitude", {&main_part, 1}, 10);
    return {"spectrum", "Spectrum", "How strongly each frequency is excited in the GEM.", {chart}};
}

/// One chart of values that are not negative.
std::vector<Chart> against_frequency(const Results& results, const std::string& label, std::vector<Series> series) {
    std::erase_if(series, [](const Series& one) { return one.points.size() < 2 || !has_values(one); });
    if (series.empty()) return {};
    for (Index i = 0; i < std::ssize(series); ++i) series[i].colour = i;
    const double top = linear_axis(label, series, &Point::y, 0).range.high;
    return {{.x = linear_axis("ω", series, &Point::x, 0),
             .y = linear_axis(label, {0, (1 + margin) * top}),
             .series = series,
             .resonances = resonant_frequencies(results)}};
}

ChartGroup response(const Results& results, const HarmonicResults& harmonic) {
    const RealMatrix modulus = moduli(harmonic.potential);
    std::vector<Series> series;
    for (const Index probe : evenly_chosen(modulus.rows(), line_colour_count)) {
        series.push_back({probe_name(results, probe), graph(harmonic.omega, row(modulus, probe))});
    }
    std::vector<Chart> charts = against_frequency(results, "|φ|", series);
    if (charts.empty()) return {};
    Chart& chart = charts.front();
    chart.y = logarithmic_axis("|φ|", chart.series, 8);
    return {"response", "Frequency response",
            omission(std::ssize(chart.series), modulus.rows(), "probes") + "The modulus of the total potential.",
            charts};
}

ChartGroup cross_section(const Results& results, const HarmonicResults& harmonic) {
    return {"cross-section", "Cross section", "The integral of |far field|² over all angles.",
            against_frequency(results, "cross section", {{"", graph(harmonic.omega, harmonic.cross_section)}})};
}

ChartGroup forces(const Results& results, const HarmonicResults& harmonic) {
    std::vector<Series> series;
    for (const Index body : evenly_chosen(harmonic.force_x.rows(), line_colour_count)) {
        std::vector<double> sizes(harmonic.omega.size());
        for (Index j = 0; j < std::ssize(sizes); ++j) {
            sizes[j] = std::hypot(std::abs(harmonic.force_x(body, j)), std::abs(harmonic.force_y(body, j)));
        }
        series.push_back({fmt::format("Body {}", body), graph(harmonic.omega, sizes)});
    }
    return {"forces", "Forces",
            omission(std::ssize(series), harmonic.force_x.rows(), "bodies") + "The size of the force per unit length.",
            against_frequency(results, "|force|", series)};
}

ChartGroup far_field(const Results& results, const HarmonicResults& harmonic) {
    const RealMatrix modulus = moduli(harmonic.far_field);
    std::vector<Series> series;
    for (Index i = 0; i < modulus.rows(); ++i) {
        series.push_back({"θ = " + number(harmonic.angles[i]), graph(harmonic.omega, row(modulus, i))});
    }
    return {"far-field", "Far field", "The modulus of the scattered amplitude in the direction θ.",
            against_frequency(results, "|far field|", series)};
}

ChartGroup far_field_pattern(const HarmonicResults& harmonic) {
    constexpr Index most_patterns = 4;
    const RealMatrix modulus = moduli(harmonic.far_field);
    const std::vector<std::string> omega = distinct_numbers(harmonic.omega);
    Chart chart;
    for (const Index j : evenly_chosen(modulus.columns(), most_patterns)) {
        chart.series.push_back(
            {"ω = " + omega[j], graph(harmonic.angles, modulus.column(j)), Style::line, std::ssize(chart.series)});
    }
    chart.y =
        linear_axis("|far field|", {0, round_scale(1.03 * linear_axis("", chart.series, &Point::y, 0).range.high)});
    return {"far-field",
            "Far field",
            omission(std::ssize(chart.series), modulus.columns(), "frequencies") +
                "The modulus of the scattered amplitude against the direction.",
            {chart}};
}

}  // namespace

RunCharts run_charts(const StoredRun& run) {
    const Results& results = run.results;
    RunCharts charts{.traces = traces(results), .difference = difference(run)};
    if (results.resonances) charts.resonances = resonances(*results.resonances);
    if (results.gem) charts.spectrum = spectrum(results, *results.gem);
    if (results.harmonic) {
        const HarmonicResults& harmonic = *results.harmonic;
        const Index angles = std::ssize(harmonic.angles);
        charts.response = response(results, harmonic);
        charts.cross_section = cross_section(results, harmonic);
        charts.forces = forces(results, harmonic);
        if (angles <= line_colour_count && angles < std::ssize(harmonic.omega))
            charts.far_field = far_field(results, harmonic);
        else if (angles > 0)
            charts.far_field_pattern = far_field_pattern(harmonic);
    }
    return charts;
}

}  // namespace gemsem::report
