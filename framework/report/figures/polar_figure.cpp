#include <array>

#include "report/figures/figures.hpp"
#include "report/figures/parts.hpp"

namespace gemsem::report {
namespace {

/// In fractions of the square around the outer circle.
Point polar_place(double radius, double theta) {
    return Point{0.5, 0.5} + polar_point(radius / 2, theta);
}

/// Neighbouring directions are joined only if they are so close that the line between them means something.
Shape polar_shape(const Series& series, const Axis& radial) {
    constexpr double widest_step = pi / 6 + 1e-6;
    Series bent{.style = series.style};
    for (std::size_t i = 0; i < series.points.size(); ++i) {
        const auto [theta, value] = series.points[i];
        if (i > 0 && theta - series.points[i - 1].x > widest_step) bent.points.push_back({NAN, NAN});
        bent.points.push_back(polar_place(radial.fraction(value), theta));
    }
    if (series.points.size() > 2) {
        const double step = series.points[1].x - series.points[0].x;
        const double rest = 2 * pi - (series.points.back().x - series.points.front().x);
        if (rest > 0 && rest < std::min(1.5 * step, widest_step)) bent.points.push_back(bent.points.front());
    }
    return shape_of(bent, {.x = {.range = {0, 1}}, .y = {.range = {0, 1}}});
}

void draw_polar_grid(Canvas& canvas, const Box& box, const Ticks& radii) {
    const Point centre = box.at(0.5, 0.5);
    const double radius = box.width / 2;
    for (const Tick& tick : radii.marks) canvas.circle(centre, tick.fraction * radius, {grid_grey, 0.5});
    double theta = 0;
    for (const char* name : std::array{"0", "π/4", "π/2", "3π/4", "π", "5π/4", "3π/2", "7π/4"}) {
        const Point outward = polar_point(1, -theta);
        canvas.stroke({centre, centre + radius * outward}, {grid_grey, 0.5});
        canvas.text(centre + (radius + 4) * outward + Point{0, 3 * outward.y}, name, {.anchor = (1 - outward.x) / 2});
        theta += pi / 4;
    }
    canvas.circle(centre, radius, {});
}

}  // namespace

Figure polar_figure(const Chart& chart) {
    constexpr double clearance = 14;  // for the names of the directions
    const Ticks radii = choose_ticks(chart.y, 0.35 * column_width / font_size, Direction::vertical);
    const Legend legend(chart, column_width - 2 * padding);
    const double left = padding + left_axis_width(radii) + clearance;
    const double size = column_width - left - clearance - padding;
    const Box box{left, padding + legend.height() + clearance + 2, size, size};

    const auto draw = [=, &chart](Canvas& canvas) {
        legend.draw(canvas, {column_width / 2, padding});
        draw_polar_grid(canvas, box, radii);
        // The radial scale stands beside the circle, where no curve can cross it.
        const Box scale{box.left - clearance, box.top, 0, size / 2};
        canvas.stroke({scale.at(0, 0), scale.at(0, 1)}, {});
        draw_left_axis(canvas, scale, radii, left_axis_width(radii));
        for (const Series& series : chart.series) draw_shape(canvas, box, polar_shape(series, chart.y), series);
    };
    return {column_width, box.bottom() + clearance + padding, draw};
}

}  // namespace gemsem::report
