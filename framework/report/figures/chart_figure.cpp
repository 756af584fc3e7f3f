#include <algorithm>

#include "report/figures/figures.hpp"
#include "report/figures/parts.hpp"

namespace gemsem::report {
namespace {

void draw_end_labels(Canvas& canvas, const Box& box, const Chart& chart) {
    const auto is_labelled = [](const Series& series) { return !series.label.empty(); };
    const auto first = std::ranges::find_if(chart.series, is_labelled);
    // The only track of a study needs no number.
    if (std::ranges::count_if(chart.series, is_labelled) == 1 && first->label == "1") return;
    Labeller labeller(box);
    for (const Series& series : chart.series) {
        const Shape shape = shape_of(series, chart);
        for (const Path& line : shape.lines) labeller.avoid(placed(box, line));
        for (const Point marker : placed(box, shape.markers)) labeller.avoid(marker);
    }
    for (const Series& series : chart.series) {
        if (series.label.empty() || series.points.empty()) continue;
        const Point end = chart.fractions(series.points.back());
        labeller.label(canvas, box.at(end.x, end.y), series.label, line_colour(series.colour));
    }
}

void draw_content(Canvas& canvas, const Box& box, const Chart& chart, const Ticks& y_ticks) {
    for (const Tick& tick : y_ticks.marks) {
        if (!tick.text.empty()) canvas.stroke({box.at(0, tick.fraction), box.at(1, tick.fraction)}, {grid_grey, 0.4});
    }
    for (const double frequency : chart.resonances) {
        const double across = chart.x.fraction(frequency);
        if (chart.x.range.contains(frequency)) canvas.stroke({box.at(across, 0), box.at(across, 1)}, resonance_pen);
    }
    canvas.stroke(box.outline(), {});
    for (const Series& series : chart.series) draw_shape(canvas, box, shape_of(series, chart), series);
    if (!chart.legend) draw_end_labels(canvas, box, chart);
    draw_title(canvas, box, chart.title);
}

double chart_height(const ChartGroup& group) {
    const std::size_t count = group.charts.size();
    const bool many_lines = !group.charts.front().legend;
    if (count == 1) return many_lines ? 290 : 170;
    if (count == 2 || (many_lines && count <= 8)) return 130;
    return count <= (many_lines ? 12 : 8) ? 85 : 56;
}

}  // namespace

Figure chart_figure(const ChartGroup& group) {
    const std::vector<Chart>& charts = group.charts;
    const Index count = std::ssize(charts);
    const Index columns = count <= 3 ? 1 : count <= 12 ? 2 : 3;
    const Index rows = (count + columns - 1) / columns;
    const double height = chart_height(group);

    std::vector<Ticks> y_ticks;
    double left = 0;
    for (const Chart& chart : charts) {
        y_ticks.push_back(choose_ticks(chart.y, height / font_size, Direction::vertical));
        left = std::max(left, left_axis_width(y_ticks.back()));
    }
    const double right = 11;  // for half the last number
    const double width = (page_width - 2 * padding) / columns - left - right;
    const Legend legend(charts.front(), page_width - 2 * (padding + left));
    const double above = charts.front().title.empty() ? 5 : line_height + 6;
    const double pitch = above + height + bottom_axis_height - line_height;
    const double top = padding + legend.height() + above;

    const auto draw = [=, &charts](Canvas& canvas) {
        legend.draw(canvas, {(page_width + left - right) / 2, padding});
        for (Index i = 0; i < count; ++i) {
            const Index row = i / columns;
            const Box box{padding + left + (i % columns) * (left + width + right), top + row * pitch, width, height};
            draw_content(canvas, box, charts[i], y_ticks[i]);
            draw_left_axis(canvas, box, y_ticks[i], left);
            draw_bottom_axis(canvas, box, choose_ticks(charts[i].x, width / font_size, Direction::horizontal),
                             i + columns >= count ? Lettering::all : Lettering::numbers);
        }
    };
    return {page_width, top - above + rows * pitch + line_height + padding, draw};
}

}  // namespace gemsem::report
