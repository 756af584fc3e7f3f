#include "report/content/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace gemsem::report {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Of the finite values above `floor`. With none, its ends are the wrong way round.
Interval extent(std::span<const Series> series, double Point::*coordinate, double floor) {
    Interval found{infinity, -infinity};
    for (const Series& one : series) {
        for (const Point point : one.points) {
            const double value = point.*coordinate;
            if (floor < value && value < infinity) found = {std::min(found.low, value), std::max(found.high, value)};
        }
    }
    return found;
}

/// Whether two curves lie within a line's width of each other throughout.
bool coincide(const Series& a, const Series& b, const Chart& chart) {
    constexpr double line_width = 0.004;  // as a share of an axis
    return std::ranges::equal(a.points, b.points, [&](Point one, Point other) {
        const Point first = chart.fractions(one);
        const Point second = chart.fractions(other);
        return length(first - second) < line_width ||
               (std::isnan(first.x + first.y) && std::isnan(second.x + second.y));
    });
}

}  // namespace

bool has_values(const Series& series) {
    return std::ranges::any_of(series.points, [](Point point) { return std::isfinite(point.y); });
}

void merge_coinciding(Chart& chart, const std::string& plural) {
    std::vector<Series> kept;
    for (Series& series : chart.series) {
        const auto twin =
            std::ranges::find_if(kept, [&](const Series& other) { return coincide(other, series, chart); });
        if (twin == kept.end()) {
            kept.push_back(std::move(series));
        } else {
            twin->key += ", " + series.key;
            twin->label = plural + twin->key;
        }
    }
    chart.series = std::move(kept);
}

std::vector<LegendEntry> legend_entries(const Chart& chart) {
    if (!chart.legend) return {};
    std::vector<LegendEntry> entries;
    for (const Series& series : chart.series) {
        if (!series.label.empty()) entries.push_back({series.label, &series});
    }
    if (std::ranges::any_of(chart.resonances, [&](double x) { return chart.x.range.contains(x); })) {
        entries.push_back({"resonances"});
    }
    return entries;
}

Shape shape_of(const Series& series, const Chart& chart) {
    constexpr std::size_t few = 25;
    const bool joined = series.style == Style::line || series.style == Style::dashed;
    const bool marked = !joined || (chart.legend && series.points.size() <= few);
    Shape shape;
    std::vector<Point> line;
    const auto end_line = [&] {
        for (const Point point : line) {
            if ((marked || line.size() == 1) && std::abs(point.x - 0.5) < 0.501 && std::abs(point.y - 0.5) < 0.501) {
                shape.markers.push_back(point);
            }
        }
        if (joined && line.size() > 1) shape.lines.push_back(line);
        line.clear();
    };
    for (const Point point : series.points) {
        const Point place = chart.fractions(point);
        if (std::isnan(place.x + place.y))
            end_line();
        else
            line.push_back(place);
    }
    end_line();
    return shape;
}

std::vector<Point> graph(std::span<const double> x, std::span<const double> y) {
    constexpr Index stretches = 1500;
    std::vector<Point> points;
    for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) points.push_back({x[i], y[i]});
    std::ranges::sort(points, {}, &Point::x);
    const Index count = std::ssize(points);
    if (count <= 2 * stretches) return points;

    std::vector<Point> extremes{points.front()};
    for (Index i = 0; i < stretches; ++i) {
        const auto [low, high] = std::ranges::minmax_element(
            points.begin() + i * count / stretches, points.begin() + (i + 1) * count / stretches, {}, &Point::y);
        extremes.push_back(*std::min(low, high));
        extremes.push_back(*std::max(low, high));
    }
    extremes.push_back(points.back());
    return extremes;
}

Axis linear_axis(Quantity quantity, std::span<const Series> series, double Point::*coordinate, double margin) {
    return linear_axis(std::move(quantity), extent(series, coordinate, -infinity), margin);
}

Axis logarithmic_axis(Quantity quantity, std::span<const Series> series, int most_decades) {
    const Interval data = extent(series, &Point::y, 0);
    if (data.low <= data.high && data.high < 10 * data.low) {
        return linear_axis(std::move(quantity), series, &Point::y, 0.1);
    }
    return logarithmic_axis(std::move(quantity), data, most_decades);
}

std::vector<Index> evenly_chosen(Index count, Index most) {
    const Index least_step = std::max<Index>(1, (count + most - 1) / most);
    Index step = least_step;
    while (step < 2 * least_step && (count - 1) % step != 0) ++step;
    if (step == 2 * least_step) step = least_step;
    std::vector<Index> chosen;
    for (Index i = 0; i < count; i += step) chosen.push_back(i);
    return chosen;
}

std::string omission(Index shown, Index count, const std::string& things) {
    return shown < count ? fmt::format("{} of the {} {} are shown. ", shown, count, things) : "";
}

}  // namespace gemsem::report
