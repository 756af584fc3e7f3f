#include <algorithm>

#include "report/figures/figures.hpp"
#include "report/figures/parts.hpp"

namespace gemsem::report {
namespace {

constexpr Index probe_colour = 0;
constexpr Index incident_colour = 1;
constexpr Index domain_colour = 6;
constexpr Index most_probes = 2000;

Path corners(const Rectangle& rectangle) {
    const auto& [x, y] = rectangle;
    return {{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}, {x.low, y.low}};
}

/// Around everything, and not much longer than it is wide.
Rectangle view_of(const StoredRun& run) {
    const Scene& scene = run.scene;
    Path points = scene.domain ? corners(*scene.domain) : Path{};
    points.insert(points.end(), run.results.probe_points.begin(), run.results.probe_points.end());
    if (scene.line_source) points.push_back(*scene.line_source);
    const Rectangle tight = bounds(scene, points).value_or(Rectangle{});
    const Rectangle box = widened(tight, scene.plane_wave_direction ? 0.22 : 0.08);
    const double longer = box.x.width() + box.y.width() > 0 ? std::max(box.x.width(), box.y.width()) : 2;
    const auto at_least = [](Interval side, double width) {
        const double half = std::max(side.width(), width) / 2;
        return Interval{side.middle() - half, side.middle() + half};
    };
    return {at_least(box.x, longer), at_least(box.y, longer / 2)};
}

/// The things besides bodies, as a chart over the view.
Chart annotations(const StoredRun& run, const Rectangle& view) {
    const Scene& scene = run.scene;
    const std::vector<Point>& probes = run.results.probe_points;
    Chart chart{.x = x_axis(view), .y = y_axis(view)};
    if (scene.domain) chart.series.push_back({"domain", corners(*scene.domain), Style::dashed, domain_colour});
    if (scene.line_source) chart.series.push_back({"line source", {*scene.line_source}, Style::rings, incident_colour});
    if (scene.plane_wave_direction) chart.series.push_back({"plane wave", {}, Style::line, incident_colour});
    if (!probes.empty()) {
        chart.series.push_back({"probes", {}, Style::dots, probe_colour});
        for (const Index i : evenly_chosen(std::ssize(probes), most_probes)) {
            chart.series.back().points.push_back(probes[i]);
        }
    }
    return chart;
}

/// An arrow through two crests, at the side that the wave comes from.
void draw_plane_wave(Canvas& canvas, const Box& box, double direction) {
    const Point along = polar_point(1, -direction);
    const Point across{along.y, -along.x};
    const double reach = std::min((box.width / 2 - 15) / std::abs(along.x), (box.height / 2 - 15) / std::abs(along.y));
    const Point middle = box.at(0.5, 0.5) - reach * along;
    const Point tip = middle + 10 * along;
    const Pen pen{line_colour(incident_colour), 1};
    canvas.stroke({middle - 10 * along, tip}, pen);
    canvas.stroke({tip - 4 * along + 2.5 * across, tip, tip - 4 * along - 2.5 * across}, pen);
    for (const double back : {3.0, 7.0}) {
        canvas.stroke({middle - back * along + 7 * across, middle - back * along - 7 * across}, pen);
    }
}

void draw_probe_numbers(Canvas& canvas, const Box& box, const Rectangle& view, const std::vector<Point>& probes,
                        const SceneShapes& shapes) {
    if (probes.size() > 40) return;
    Path places;
    Labeller labeller(box);
    for (const Path& wall : shapes.walls) labeller.avoid(placed(box, wall));
    for (const Point probe : probes) {
        const Point place = fractions(probe, view);
        places.push_back(box.at(place.x, place.y));
        labeller.avoid(places.back());
    }
    for (std::size_t i = 0; i < places.size(); ++i) {
        labeller.label(canvas, places[i], std::to_string(i + 1), line_colour(probe_colour));
    }
}

}  // namespace

Figure geometry_figure(const StoredRun& run) {
    const Rectangle view = view_of(run);
    const Chart chart = annotations(run, view);
    const double aspect = view.y.width() / view.x.width();
    const Ticks y_ticks = choose_ticks(chart.y, 0.75 * column_width * aspect / font_size, Direction::vertical);
    const double left = left_axis_width(y_ticks);
    const double width = column_width - left - 2 * padding - 8;
    const Legend legend(chart, width);
    const Box box{padding + left, padding + legend.height() + 4, width, width * aspect};

    const auto draw = [=, &run](Canvas& canvas) {
        const SceneShapes shapes = scene_shapes(run.scene, view);
        std::vector<Path> fluids;
        for (const Path& boundary : shapes.fluids) fluids.push_back(placed(box, boundary));
        canvas.fill(fluids, fluid_blue);
        draw_bodies(canvas, box, shapes);
        for (const Series& series : chart.series) {
            Shape shape = shape_of(series, chart);
            if (!shape.lines.empty()) shape.markers.clear();
            draw_shape(canvas, box, shape, series);
        }
        if (run.scene.plane_wave_direction) draw_plane_wave(canvas, box, *run.scene.plane_wave_direction);
        draw_probe_numbers(canvas, box, view, run.results.probe_points, shapes);

        legend.draw(canvas, {box.at(0.5, 1).x, padding});
        canvas.stroke(box.outline(), {});
        draw_left_axis(canvas, box, y_ticks, left);
        draw_bottom_axis(canvas, box, choose_ticks(chart.x, width / font_size, Direction::horizontal));
    };
    return {column_width, box.bottom() + bottom_axis_height + padding, draw};
}

}  // namespace gemsem::report
