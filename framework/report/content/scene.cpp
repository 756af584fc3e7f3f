#include "report/content/scene.hpp"

#include <algorithm>

#include "report/drawing/canvas.hpp"

namespace gemsem::report {
namespace {

bool encloses(const std::vector<Point>& polygon, Point point) {
    bool inside = false;
    for (std::size_t i = 1; i < polygon.size(); ++i) {
        const Point a = polygon[i - 1];
        const Point b = polygon[i];
        if ((a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)) {
            inside = !inside;
        }
    }
    return inside;
}

/// What lies just outside an outline: the fill of the innermost one around it.
Material::Kind surroundings(const std::vector<Outline>& outlines, Index index) {
    const Outline& inner = outlines[index];
    for (Index i = index - 1; i >= 0 && outlines[i].body == inner.body; --i) {
        if (encloses(outlines[i].boundary, inner.boundary.front())) return outlines[i].fill;
    }
    return Material::Kind::ambient;
}

bool meets(const std::vector<Point>& line, const Rectangle& view) {
    const auto [x, y] = box_around(line);
    return x.low <= view.x.high && view.x.low <= x.high && y.low <= view.y.high && view.y.low <= y.high;
}

std::vector<Point> visible_line(const std::vector<Point>& line, const Rectangle& view) {
    constexpr double finest = 1.0 / 600;
    std::vector<Point> kept;
    for (const Point& point : line) {
        const Point place = fractions(point, view);
        if (kept.empty() || &point == &line.back() || length(place - kept.back()) > finest) kept.push_back(place);
    }
    return kept;
}

Mask crowd_mask(const SceneShapes& shapes, const Rectangle& view) {
    constexpr double longer_side = 1000;  // in pixels
    const double scale = longer_side / std::max(view.x.width(), view.y.width());
    const Box box{0, 0, std::ceil(scale * view.x.width()), std::ceil(scale * view.y.width())};
    const auto draw = [&](Canvas& canvas) {
        std::vector<Path> solids;
        for (const Path& boundary : shapes.solids) solids.push_back(placed(box, boundary));
        canvas.fill(solids, ink);
        for (const Path& wall : shapes.walls) canvas.stroke(placed(box, wall), {.width = 1.2, .sharp = true});
    };
    return render_mask({box.width, box.height, draw});
}

}  // namespace

Rectangle box_around(std::span<const Point> points) {
    const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
    const auto [bottom, top] = std::ranges::minmax(points, {}, &Point::y);
    return {{left.x, right.x}, {bottom.y, top.y}};
}

std::optional<Rectangle> bounds(const Scene& scene, std::vector<Point> others) {
    for (const Outline& outline : scene.outlines) {
        others.insert(others.end(), outline.boundary.begin(), outline.boundary.end());
    }
    return others.empty() ? std::nullopt : std::optional(box_around(others));
}

Rectangle widened(const Rectangle& rectangle, double share) {
    const auto& [x, y] = rectangle;
    const double extra = share * std::max(x.width(), y.width());
    return {{x.low - extra, x.high + extra}, {y.low - extra, y.high + extra}};
}

Point fractions(Point point, const Rectangle& view) {
    // Renderers have a limited range of coordinates.
    const auto along = [](double value, Interval side) {
        return std::clamp((value - side.low) / side.width(), -1000.0, 1000.0);
    };
    return {along(point.x, view.x), along(point.y, view.y)};
}

SceneShapes scene_shapes(const Scene& scene, const Rectangle& view) {
    constexpr Index most_drawn_as_lines = 300;
    const auto is_seen = [&](const Outline& outline) {
        return !outline.boundary.empty() && meets(outline.boundary, view);
    };
    const bool crowded = std::ranges::count_if(scene.outlines, is_seen) > most_drawn_as_lines;
    SceneShapes shapes;
    for (Index i = 0; i < std::ssize(scene.outlines); ++i) {
        const Outline& outline = scene.outlines[i];
        if (!is_seen(outline)) continue;
        const Material::Kind outside = surroundings(scene.outlines, i);
        const auto bounds_a = [&](Material::Kind kind) { return (outline.fill == kind) != (outside == kind); };
        if (bounds_a(Material::Kind::solid)) shapes.solids.push_back(visible_line(outline.boundary, view));
        if (bounds_a(Material::Kind::own_fluid)) shapes.fluids.push_back(visible_line(outline.boundary, view));
        if (!crowded || !bounds_a(Material::Kind::solid)) shapes.walls.push_back(visible_line(outline.wall, view));
    }
    if (crowded) shapes = {.fluids = shapes.fluids, .crowd = crowd_mask(shapes, view)};
    if (scene.ground && scene.ground->y > view.y.low) {
        const double top = fractions({view.x.low, scene.ground->y}, view).y;
        shapes.solids.push_back({{0, 0}, {1, 0}, {1, top}, {0, top}, {0, 0}});
        shapes.walls.push_back({{0, top}, {1, top}});
    }
    return shapes;
}

}  // namespace gemsem::report
