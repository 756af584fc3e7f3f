#include "report/page/plots.hpp"

#include <algorithm>
#include <array>

#include "report/drawing/colours.hpp"
#include "report/drawing/png.hpp"

namespace gemsem::report {
namespace {

/// The parts of web/plot.html.
struct Plot {
    Ticks x;
    Ticks y;
    std::string area_style;
    Html image;
    Html guides;
    Html lines;
    Html markers;
    Html footer;
};

Html path_data(std::span<const std::vector<Point>> lines) {
    Html data;
    for (const std::vector<Point>& line : lines) {
        for (const Point& point : line) {
            data += fmt::format("{}{:.1f} {:.1f}", &point == line.data() ? 'M' : ' ', 1000 * point.x,
                                1000 - 1000 * point.y);
        }
        if (line.size() > 2 && line.front() == line.back()) data += 'Z';
    }
    return data;
}

std::string classes(const Series& series) {
    static constexpr std::array styles{"line", "dashed", "dots", "rings"};
    return fmt::format("{} c{}", styles.at(static_cast<int>(series.style)), series.colour % line_colour_count);
}

/// A narrow screen shows every other number of a crowded horizontal axis.
Html ticks_svg(const Ticks& x, const Ticks& y) {
    const bool crowded = static_cast<double>(x.marks.size()) * (x.text_width() + 0.5) > 20;
    Html svg = fmt::format(R"(<svg class="x{}" y="100%" overflow="visible">)", crowded ? " thinned" : "");
    for (const Tick& tick : x.marks) {
        svg += fmt::format(R"(<line x1="{0:.2f}%" x2="{0:.2f}%" y2="4"/><text x="{0:.2f}%" y="1em">{1}</text>)",
                           100 * tick.fraction, tick.text);
    }
    svg += R"(</svg><g class="y">)";
    for (const Tick& tick : y.marks) {
        svg += fmt::format(R"(<line y1="{0:.2f}%" y2="{0:.2f}%" x2="{1}"/><text x="-7" y="{0:.2f}%">{2}</text>)",
                           100 - 100 * tick.fraction, tick.text.empty() ? -2 : -4, tick.text);
    }
    return svg + "</g>";
}

Html plot_html(const Plot& plot, double numbers_width) {
    return filled("plot.html", fmt::arg("numbers_width", std::max(numbers_width, plot.y.text_width())),
                  fmt::arg("x_label", escaped(plot.x.label)), fmt::arg("y_label", escaped(plot.y.label)),
                  fmt::arg("area_style", plot.area_style), fmt::arg("image", plot.image),
                  fmt::arg("ticks", plot.guides + ticks_svg(plot.x, plot.y)), fmt::arg("lines", plot.lines),
                  fmt::arg("markers", plot.markers), fmt::arg("footer", plot.footer));
}

Html captioned(const std::string& classes, const std::string& title, const Html& content) {
    const Html caption = title.empty() ? "" : fmt::format("<figcaption>{}</figcaption>", escaped(title));
    return fmt::format("<figure class=\"{}\">{}{}</figure>\n", classes, caption, content);
}

void add_series(Plot& plot, const Series& series, const Chart& chart) {
    const Shape shape = shape_of(series, chart);
    const std::string name = chart.legend || series.label.empty() ? series.label : "Track " + series.label;
    const Html start = fmt::format(R"(<g class="{}"><title>{}</title>)", classes(series), escaped(name));
    if (!shape.lines.empty()) plot.lines += fmt::format("{}<path d=\"{}\"/></g>\n", start, path_data(shape.lines));
    if (shape.markers.empty()) return;
    plot.markers += start;
    for (const Point marker : shape.markers) {
        plot.markers +=
            fmt::format(R"(<circle {} r="{}"/>)", circle_centre(marker), series.style == Style::line ? 2.5 : 4);
    }
    plot.markers += "</g>\n";
}

Html bodies_svg(const SceneShapes& shapes) {
    Html svg = fmt::format(R"(<path class="solids" d="{}"/><path class="walls" d="{}"/>)", path_data(shapes.solids),
                           path_data(shapes.walls));
    if (shapes.crowd.pixels.empty()) return svg;
    return svg + fmt::format(R"(<image width="1000" height="1000" preserveAspectRatio="none" href="{}"/>)",
                             data_address("image/png", encode_png(shapes.crowd, crowd_grey)));
}

/// Each at the end of its line, unless another is already there.
Html end_labels(const Chart& chart) {
    Html svg;
    std::vector<Point> taken;
    for (const Series& series : chart.series) {
        if (series.label.empty() || series.points.empty()) continue;
        const Point end = chart.fractions(series.points.back());
        const auto covers = [&](Point other) {
            return std::abs(other.x - end.x) < 0.04 && std::abs(other.y - end.y) < 0.05;
        };
        if (std::isnan(end.x + end.y) || std::ranges::any_of(taken, covers)) continue;
        taken.push_back(end);
        svg += fmt::format(R"(<text class="end {}" x="{:.2f}%" y="{:.2f}%" dx="4">{}</text>)", classes(series),
                           100 * end.x, 100 - 100 * end.y, escaped(series.label));
    }
    return svg;
}

}  // namespace

Html circle_centre(Point fractions) {
    return fmt::format(R"(cx="{:.2f}%" cy="{:.2f}%")", 100 * fractions.x, 100 - 100 * fractions.y);
}

Html chart_html(const Chart& chart, const Html& overlay) {
    const bool tall = !chart.legend && chart.title.empty();
    Plot plot{choose_ticks(chart.x, 32, Direction::horizontal),
              choose_ticks(chart.y, tall ? 25 : 14, Direction::vertical)};
    for (const Tick& tick : plot.y.marks) {
        if (!tick.text.empty()) {
            plot.guides +=
                fmt::format(R"(<line class="grid" x2="100%" y1="{0:.2f}%" y2="{0:.2f}%"/>)", 100 - 100 * tick.fraction);
        }
    }
    for (const double frequency : chart.resonances) {
        if (chart.x.range.contains(frequency)) {
            plot.guides += fmt::format(R"(<line class="guide" y2="100%" x1="{0:.2f}%" x2="{0:.2f}%"/>)",
                                       100 * chart.x.fraction(frequency));
        }
    }
    for (const Series& series : chart.series) add_series(plot, series, chart);
    if (!chart.legend) plot.markers += end_labels(chart);
    plot.markers += overlay;
    return captioned(tall ? "chart tall" : "chart", chart.title, plot_html(plot, 2.8));
}

Html legend_html(const Chart& chart) {
    Html entries;
    for (const auto& [label, series] : legend_entries(chart)) {
        entries += fmt::format(R"(<span><i class="{}"></i>{}</span>)", series != nullptr ? classes(*series) : "guide",
                               escaped(label));
    }
    return entries.empty() ? "" : fmt::format(R"(<div class="legend">{}</div>)", entries);
}

void add_charts(Page& page, const ChartGroup& group) {
    constexpr std::size_t most_open = 6;
    if (group.charts.empty()) return;
    Html open;
    Html rest;
    for (std::size_t i = 0; i < group.charts.size(); ++i) (i < most_open ? open : rest) += chart_html(group.charts[i]);
    if (!rest.empty()) rest = folded(fmt::format("{} more", group.charts.size() - most_open), columns(rest));
    page.add(group.name, group.heading, group.caption, legend_html(group.charts.front()) + columns(open) + rest);
}

Html panel_html(const FieldSequence& sequence, const std::string& name) {
    constexpr double least_width = 18;  // in units of the font size
    const Rectangle& view = sequence.view;
    const double aspect = view.x.width() / view.y.width();
    const double width = least_width * std::min(1.0, 1.6 * aspect);
    const bool is_sequential = sequence.frames.front().panels.front().image.map == ColourMap::sequential;
    const Plot plot{
        .x = choose_ticks(x_axis(view, sequence.length_unit), width, Direction::horizontal),
        .y = choose_ticks(y_axis(view, sequence.length_unit), width / aspect, Direction::vertical),
        .area_style = fmt::format("aspect-ratio: {:.5f}; max-width: {:.2f}rem", aspect, 30 * aspect),
        .image = fmt::format(R"(<img alt="The field {}">)", escaped(name)),
        .lines = bodies_svg(sequence.shapes),
        .footer = filled("colour-bar.html", fmt::arg("palette", is_sequential ? "sequential" : "diverging"))};
    return captioned(aspect > 2.5 ? "panel wide" : "panel", name, plot_html(plot, 0));
}

}  // namespace gemsem::report
