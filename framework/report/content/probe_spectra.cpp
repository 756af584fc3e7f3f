// The spectrum of the pressure at the probes, as an analyser would show it for their records.
#include <algorithm>
#include <bit>

#include "gemsem/linalg.hpp"
#include "report/content/charts.hpp"
#include "report/drawing/colours.hpp"

namespace gemsem::report {
namespace {

constexpr double spectrum_range = 60;  // dB

/// Nothing unless the times rise evenly, are many, and are close enough for the band, but for its faint top.
std::optional<double> analysable_step(const Results& results) {
    constexpr std::size_t least_samples = 32;
    constexpr double strong_share = 0.6;  // of the band
    const std::vector<double>& times = results.probe_times;
    if (times.size() < least_samples) return std::nullopt;
    const double step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
    const auto is_uneven = [&](double a, double b) { return !(std::abs(b - a - step) < 1e-3 * step); };
    if (std::ranges::adjacent_find(times, is_uneven) != times.end()) return std::nullopt;
    return strong_share * results.gem->omega_max * step < pi ? std::optional(step) : std::nullopt;
}

/// Levels against frequency. The record's last quarter is faded out, so that its end leaks little; zeros refine the
/// steps.
std::vector<Point> record_spectrum(const std::vector<double>& record, double step, double highest) {
    const std::size_t count = record.size();
    const auto size =
        static_cast<Index>(std::bit_ceil(std::max<std::size_t>(count, std::min<std::size_t>(8 * count, 1 << 16))));
    ComplexMatrix transform(size, 1);
    for (std::size_t n = 0; n < count; ++n) {
        const double fade = std::max(0.0, 4.0 * static_cast<double>(n) / static_cast<double>(count) - 3);
        transform(static_cast<Index>(n), 0) = record[n] * std::pow(std::cos(pi / 2 * fade), 2);
    }
    fourier_transform(transform);
    std::vector<double> frequencies;
    std::vector<double> levels;
    for (Index m = 0; m <= size / 2 && m / (size * step) <= highest; ++m) {
        frequencies.push_back(m / (size * step));
        levels.push_back(20 * std::log10(std::abs(transform(m, 0))));
    }
    return graph(frequencies, levels);
}

}  // namespace

ChartGroup probe_spectra(const StoredRun& run) {
    const Results& results = run.results;
    const std::optional<double> step = analysable_step(results);
    if (!step) return {};
    const Units units{true};
    Chart chart;
    for (const Index probe : evenly_chosen(std::ssize(results.probe_points), line_colour_count)) {
        const std::vector<double> record = matrix_row(results.gem->traces.pressure, probe);
        const auto is_heard = [noise = noise_in_time(run)](double value) { return std::abs(value) > noise; };
        if (std::ranges::none_of(record, is_heard)) continue;
        chart.series.push_back({probe_name(results, probe, units),
                                record_spectrum(record, *step, units.frequency(results.gem->omega_max)), Style::line,
                                std::ssize(chart.series), std::to_string(probe + 1)});
    }
    if (chart.series.empty()) return {};

    const double peak = linear_axis({}, chart.series, &Point::y, 0).range.high;
    double last_shown = 0;
    for (Series& series : chart.series) {
        for (Point& point : series.points) {
            point.y -= peak;
            if (point.y > -spectrum_range) last_shown = std::max(last_shown, point.x);
        }
    }
    chart.x = linear_axis(units.frequency_axis(), {0, last_shown});
    chart.y = linear_axis({"Relative level", "dB"}, {-spectrum_range, 0.05 * spectrum_range});
    merge_coinciding(chart, "Probes ");
    mark_resonances(chart, results, units);
    return {"spectrum",
            "Spectrum",
            "Of the pressure at the probes, with the last quarter of each record faded out.",
            {chart}};
}

}  // namespace gemsem::report
