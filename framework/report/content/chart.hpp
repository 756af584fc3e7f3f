// What a chart shows. The figures and the page draw the same description.
#pragma once

#include "report/drawing/axis.hpp"

namespace gemsem::report {

enum class Style { line, dashed, dots, rings };

struct Series {
    std::string label;
    std::vector<Point> points;  ///< a NaN breaks the line
    Style style = Style::line;
    Index colour = 0;
    std::string key;  ///< the short name that stands for it in a label that it shares
};

bool has_values(const Series& series);

struct Chart {
    std::string title;
    Axis x;
    Axis y;
    std::vector<Series> series;
    std::vector<double> resonances;  ///< values of x, marked by vertical lines
    bool legend = true;              ///< otherwise each label stands at the end of its line, where there is room

    Point fractions(Point point) const { return {x.fraction(point.x), y.fraction(point.y)}; }
};

/// The charts of one figure. The legend of the first holds for all.
struct ChartGroup {
    std::string name;  ///< of the figure's files
    std::string heading;
    std::string caption;
    std::vector<Chart> charts;
};

/// Of curves that would hide each other, keeps the first, and labels it with `plural` and the keys of all.
void merge_coinciding(Chart& chart, const std::string& plural);

struct LegendEntry {
    std::string label;
    const Series* series = nullptr;  ///< none for the marks of resonances
};

/// A series without a label has none.
std::vector<LegendEntry> legend_entries(const Chart& chart);

/// A series in fractions of the axes.
struct Shape {
    std::vector<std::vector<Point>> lines;
    std::vector<Point> markers;  ///< also the points of a line that has only a few, or that have no neighbour
};

Shape shape_of(const Series& series, const Chart& chart);

/// The graph of y against x, by rising x. A long one is cut down to the extremes of its stretches, so no peak is lost.
std::vector<Point> graph(std::span<const double> x, std::span<const double> y);

/// Axes that hold all finite values of one coordinate.
Axis linear_axis(Quantity quantity, std::span<const Series> series, double Point::*coordinate, double margin);
/// For y. It is linear after all if the values span less than a decade.
Axis logarithmic_axis(Quantity quantity, std::span<const Series> series, int most_decades = 16);

/// At most `most` of the indices 0, ..., count - 1, at equal steps from the first, and to the last where a step fits.
std::vector<Index> evenly_chosen(Index count, Index most);

/// "12 of the 400 probes are shown. ", or nothing if all are.
std::string omission(Index shown, Index count, const std::string& things);

}  // namespace gemsem::report
