#include <algorithm>

#include "report/content/units.hpp"
#include "report/figures/figures.hpp"
#include "report/figures/parts.hpp"

namespace gemsem::report {
namespace {

constexpr Index probe_colour = 0;
constexpr Index incident_colour = 1;
constexpr Index domain_colour = 6;
constexpr Index most_probes = 2000;
constexpr Index most_numbered_bodies = 100;

Path corners(const Rectangle& rectangle) {
    const auto& [x, y] = rectangle;
    return {{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}, {x.low, y.low}};
}

/// Around everything, and not much longer than it is wide.
Rectangle view_of(const StoredRun& run) {
    const Scene& scene = run.scene;
    Path points = scene.domain ? corners(*scene.domain) : Path{};
    points.insert(points.end(), run.results.probe_points.begin(), run.results.probe_points.end());
    points.insert(points.end(), scene.line_sources.begin(), scene.line_sources.end());
    Rectangle tight = bounds(scene, points).value_or(Rectangle{});
    if (scene.ground) tight.y = {std::min(tight.y.low, scene.ground->y), std::max(tight.y.high, scene.ground->y)};
    const Rectangle box = widened(tight, scene.plane_wave_directions.empty() ? 0.08 : 0.22);
    const double longer = box.x.width() + box.y.width() > 0 ? std::max(box.x.width(), box.y.width()) : 2;
    const auto at_least = [](Interval side, double width) {
        const double half = std::max(side.width(), width) / 2;
        return Interval{side.middle() - half, side.middle() + half};
    };
    const Interval up = at_least(box.y, longer / 2);
    // Little of the ground is worth seeing.
    const double rise = scene.ground ? std::max(0.0, tight.y.low - 0.05 * longer - up.low) : 0;
    return {at_least(box.x, longer), {up.low + rise, up.high + rise}};
}

/// The things besides bodies, as a chart over the view.
Chart annotations(const StoredRun& run, const Rectangle& view) {
    const Scene& scene = run.scene;
    const std::vector<Point>& probes = run.results.probe_points;
    const std::string unit = Units{run.si_units}.unit("m");
    Chart chart{.x = x_axis(view, unit), .y = y_axis(view, unit)};
    if (scene.domain) chart.series.push_back({"domain", corners(*scene.domain), Style::dashed, domain_colour});
    if (!scene.line_sources.empty())
        chart.series.push_back({"line source", scene.line_sources, Style::rings, incident_colour});
    if (!scene.plane_wave_directions.empty()) chart.series.push_back({"plane wave", {}, Style::line, incident_colour});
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

Index body_count(const Scene& scene) {
    return scene.outlines.empty() ? 0 : scene.outlines.back().body + 1;
}

Point place_in(const Box& box, const Rectangle& view, Point point) {
    const Point place = fractions(point, view);
    return box.at(place.x, place.y);
}

/// Of very many bodies, only those whose forces are drawn; or else the first and the last, which show the order.
std::vector<Index> numbered_bodies(const StoredRun& run) {
    const Index bodies = body_count(run.scene);
    if (bodies <= most_numbered_bodies) return evenly_chosen(bodies, bodies);
    const bool forces_are_drawn = run.results.harmonic && run.results.harmonic->omega.size() > 1;
    return forces_are_drawn ? evenly_chosen(bodies, line_colour_count) : std::vector<Index>{0, bodies - 1};
}

/// From 0, as in forces.csv: on a body that has room for it, and otherwise beside it.
void number_bodies(Canvas& canvas, const Box& box, const Rectangle& view, const StoredRun& run, Labeller& labeller) {
    const Scene& scene = run.scene;
    constexpr double least_size = 4;  // that can still be read in print
    const Index bodies = body_count(scene);
    if (bodies < 2) return;
    const double widest = estimated_width(std::to_string(bodies - 1));
    for (const Index body : numbered_bodies(run)) {
        const auto outer = std::ranges::lower_bound(scene.outlines, body, {}, &Outline::body);
        if (outer->body != body || outer->wall.empty() || outer->boundary.empty()) continue;
        const Rectangle around = box_around(outer->boundary);
        const double diameter = std::min(around.x.width(), around.y.width()) * box.width / view.x.width();
        const double size = std::min(label_size, 0.95 * diameter / std::hypot(widest, 1));
        const Point centre = place_in(box, view, {around.x.middle(), around.y.middle()});
        const std::string text = std::to_string(body);
        if (size >= least_size && labeller.label_on(canvas, centre, text, ink, size)) continue;
        if (bodies > most_numbered_bodies) canvas.disc(centre, 1.2, ink);
        labeller.label(canvas, place_in(box, view, std::ranges::max(outer->wall, {}, &Point::y)), text, ink);
    }
}

void draw_numbers(Canvas& canvas, const Box& box, const Rectangle& view, const StoredRun& run,
                  const SceneShapes& shapes) {
    constexpr std::size_t most_numbered = 40;
    const bool crowded = body_count(run.scene) > most_numbered_bodies;
    Labeller labeller(box, crowded);
    if (!crowded) {
        for (const Path& wall : shapes.walls) labeller.avoid(placed(box, wall));
    }
    const std::vector<Point>& probes = run.results.probe_points;
    if (probes.size() <= most_numbered) {
        for (const Point probe : probes) labeller.avoid(place_in(box, view, probe));
        for (std::size_t i = 0; i < probes.size(); ++i) {
            labeller.label(canvas, place_in(box, view, probes[i]), std::to_string(i + 1), line_colour(probe_colour));
        }
    }
    number_bodies(canvas, box, view, run, labeller);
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

    const SceneShapes shapes = scene_shapes(run.scene, view);

    const auto draw = [=, &run](Canvas& canvas) {
        std::vector<Path> fluids;
        for (const Path& boundary : shapes.fluids) fluids.push_back(placed(box, boundary));
        canvas.fill(fluids, fluid_blue);
        draw_bodies(canvas, box, shapes);
        for (const Series& series : chart.series) {
            Shape shape = shape_of(series, chart);
            if (!shape.lines.empty()) shape.markers.clear();
            draw_shape(canvas, box, shape, series);
        }
        for (const double direction : run.scene.plane_wave_directions) draw_plane_wave(canvas, box, direction);
        draw_numbers(canvas, box, view, run, shapes);

        legend.draw(canvas, {box.at(0.5, 1).x, padding});
        canvas.stroke(box.outline(), {});
        draw_left_axis(canvas, box, y_ticks, left);
        draw_bottom_axis(canvas, box, choose_ticks(chart.x, width / font_size, Direction::horizontal));
    };
    return {column_width, box.bottom() + bottom_axis_height + padding, draw};
}

}  // namespace gemsem::report
