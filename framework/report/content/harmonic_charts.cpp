// The charts of the harmonic stage.
#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "report/content/charts.hpp"
#include "report/drawing/colours.hpp"
#include "report/drawing/numbers.hpp"

namespace gemsem::report {
namespace {

RealMatrix moduli(const ComplexMatrix& matrix, double factor = 1) {
    RealMatrix result(matrix.rows(), matrix.columns());
    std::ranges::transform(matrix.values(), result.values().begin(), [&](Complex z) { return factor * std::abs(z); });
    return result;
}

class HarmonicCharts {
public:
    explicit HarmonicCharts(const StoredRun& run)
        : run_(run),
          harmonic_(*run.results.harmonic),
          units_{run.si_units},
          frequencies_(units_.frequencies(harmonic_.omega)) {}

    ChartGroup response() const {
        RealMatrix values = probe_moduli();
        const double reference = reference_pressure(run_.medium);
        for (double& value : values.values()) {
            if (units_.si) value = 20 * std::log10(value / std::numbers::sqrt2 / reference);
        }
        ChartGroup group = of_probes("response", "Frequency response", values, [&](std::span<const Series> series) {
            return units_.si ? level_axis("Sound pressure level", series) : logarithmic_axis({"|φ|"}, series, 8);
        });
        group.caption += units_.si ? fmt::format("The level of the total pressure, re {} µPa.", number(reference * 1e6))
                                   : "The modulus of the total potential.";
        return group;
    }

    ChartGroup insertion_loss() const {
        if (!units_.si) return {};
        ChartGroup group =
            of_probes("insertion-loss", "Insertion loss", harmonic_.insertion_loss,
                      [](std::span<const Series> series) { return level_axis("Insertion loss", series); });
        group.caption += "The level with no bodies less the level with them.";
        return group;
    }

    ChartGroup cross_section() const {
        std::vector<Series> series{{"", graph(frequencies_, harmonic_.cross_section)}};
        const double largest = linear_axis({}, series, &Point::y, 0).range.high;
        const auto absorbs = [&](double width) { return width > 1e-6 * largest; };
        if (std::ranges::any_of(harmonic_.absorption, absorbs)) {
            series.front().label = "scattering";
            series.push_back({"absorption", graph(frequencies_, harmonic_.absorption)});
        }
        return {"cross-section", "Cross section", "The power that is scattered or absorbed, as a width of the wave.",
                sizes({units_.si ? "Cross section" : "cross section", units_.unit("m")}, series, "")};
    }

    ChartGroup forces() const {
        std::vector<Series> series;
        for (const Index body : evenly_chosen(harmonic_.force_x.rows(), line_colour_count)) {
            std::vector<double> values(frequencies_.size());
            for (Index j = 0; j < std::ssize(values); ++j) {
                values[j] = std::hypot(std::abs(harmonic_.force_x(body, j)), std::abs(harmonic_.force_y(body, j)));
            }
            series.push_back({.label = fmt::format("Body {}", body),
                              .points = graph(frequencies_, values),
                              .key = std::to_string(body)});
        }
        return {
            "forces", "Forces",
            omission(std::ssize(series), harmonic_.force_x.rows(), "bodies") + "The size of the force per unit length.",
            sizes({units_.si ? "Force" : "|force|", units_.unit("N/m")}, series, "Bodies ")};
    }

    ChartGroup far_field() const {
        const RealMatrix modulus = far_moduli();
        std::vector<Series> series;
        for (Index i = 0; i < modulus.rows(); ++i) {
            const double angle = harmonic_.angles[i];
            const std::string key = units_.si ? number(angle * 180 / pi) + "°" : number(angle);
            series.push_back(
                {.label = "θ = " + key, .points = graph(frequencies_, matrix_row(modulus, i)), .key = key});
        }
        return {"far-field", "Far field", "The modulus of the scattered amplitude in the direction θ.",
                sizes(far_axis(), series, "θ = ")};
    }

    ChartGroup far_field_pattern() const {
        constexpr Index most_patterns = 4;
        const RealMatrix modulus = far_moduli();
        const std::vector<std::string> titles = units_.frequency_titles(harmonic_.omega);
        Chart chart;
        for (const Index j : evenly_chosen(modulus.columns(), most_patterns)) {
            chart.series.push_back(
                {titles[j], graph(harmonic_.angles, modulus.column(j)), Style::line, std::ssize(chart.series)});
        }
        chart.y =
            linear_axis(far_axis(), {0, round_scale(1.03 * linear_axis({}, chart.series, &Point::y, 0).range.high)});
        return {"far-field",
                "Far field",
                omission(std::ssize(chart.series), modulus.columns(), "frequencies") +
                    "The modulus of the scattered amplitude against the direction.",
                {chart}};
    }

private:
    using AxisOf = std::function<Axis(std::span<const Series>)>;

    /// At least a few decibels long, so that a level that hardly varies is a flat line.
    static Axis level_axis(const std::string& label, std::span<const Series> series) {
        constexpr double least_range = 2;
        Axis axis = linear_axis({label, "dB"}, series, &Point::y, 0.06);
        const double middle = axis.range.middle();
        if (axis.range.width() < least_range) axis.range = {middle - least_range / 2, middle + least_range / 2};
        return axis;
    }

    /// NaN where the field is lost in its error, as at a node that a symmetry makes.
    RealMatrix probe_moduli() const {
        // A large estimate is a cautious bound, and must not hide what a rough run still shows.
        const double noise = std::clamp(harmonic_.error_estimate, 1e-12, 1e-6);
        RealMatrix values = moduli(units_.si ? harmonic_.pressure : harmonic_.potential);
        for (Index j = 0; j < values.columns(); ++j) {
            double largest = 0;
            for (const double value : values.column(j)) largest = std::fmax(largest, value);
            for (Index p = 0; p < values.rows(); ++p) {
                const bool vanishes =
                    harmonic_.insertion_loss.rows() > 0 && harmonic_.insertion_loss(p, j) > -20 * std::log10(noise);
                if (vanishes || values(p, j) <= noise * largest) values(p, j) = NAN;
            }
        }
        return values;
    }

    /// In SI, of the pressure.
    RealMatrix far_moduli() const {
        RealMatrix values = moduli(harmonic_.far_field, units_.si ? run_.medium.density : 1);
        for (Index j = 0; j < values.columns() && units_.si; ++j) {
            for (double& value : values.column(j)) value *= harmonic_.omega[j];
        }
        return values;
    }

    Quantity far_axis() const { return units_.si ? Quantity{"|p| √r", "Pa √m"} : Quantity{"|far field|"}; }

    /// One chart, or none if there is no curve. `plural` starts the label of curves that coincide.
    std::vector<Chart> against_frequency(std::vector<Series> series, const AxisOf& y_axis,
                                         const std::string& plural) const {
        std::erase_if(series, [](const Series& one) { return one.points.size() < 2 || !has_values(one); });
        if (series.empty()) return {};
        Chart chart{
            .x = linear_axis(units_.frequency_axis(), series, &Point::x, 0), .y = y_axis(series), .series = series};
        if (!plural.empty()) merge_coinciding(chart, plural);
        for (Index i = 0; i < std::ssize(chart.series); ++i) {
            chart.series[i].colour = i;
            if (plural.empty() && i > 0) chart.series[i].style = Style::dashed;
        }
        mark_resonances(chart, run_.results, units_);
        return {chart};
    }

    /// Of values that are not negative.
    std::vector<Chart> sizes(const Quantity& quantity, const std::vector<Series>& series,
                             const std::string& plural) const {
        const auto from_zero = [&](std::span<const Series> shown) {
            return linear_axis(quantity, {0, 1.06 * linear_axis({}, shown, &Point::y, 0).range.high});
        };
        return against_frequency(series, from_zero, plural);
    }

    ChartGroup of_probes(std::string name, std::string heading, const RealMatrix& values, const AxisOf& y_axis) const {
        std::vector<Series> series;
        for (const Index probe : evenly_chosen(values.rows(), line_colour_count)) {
            series.push_back({.label = probe_name(run_.results, probe, units_),
                              .points = graph(frequencies_, matrix_row(values, probe)),
                              .key = std::to_string(probe + 1)});
        }
        std::string caption = omission(std::ssize(series), values.rows(), "probes");
        if (!std::ranges::all_of(series, has_values)) {
            caption += "A probe in a solid, or where the field is zero within its error, has no curve. ";
        }
        return {std::move(name), std::move(heading), caption, against_frequency(series, y_axis, "Probes ")};
    }

    const StoredRun& run_;
    const HarmonicResults& harmonic_;
    Units units_;
    std::vector<double> frequencies_;
};

}  // namespace

void add_harmonic_charts(const StoredRun& run, RunCharts& charts) {
    const HarmonicCharts harmonic(run);
    charts.insertion_loss = harmonic.insertion_loss();
    charts.response = harmonic.response();
    // Only for a plane wave is it a width in metres.
    if (!run.si_units || run.scene.line_sources.empty()) charts.cross_section = harmonic.cross_section();
    charts.forces = harmonic.forces();
    const Index angles = std::ssize(run.results.harmonic->angles);
    if (angles <= line_colour_count && angles < std::ssize(run.results.harmonic->omega)) {
        charts.far_field = harmonic.far_field();
    } else if (angles > 0) {
        charts.far_field_pattern = harmonic.far_field_pattern();
    }
}

}  // namespace gemsem::report
