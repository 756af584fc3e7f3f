#include "report/content/scene.hpp"

#include <algorithm>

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

std::vector<Point> visible_line(const std::vector<Point>& line, const Rectangle& view) {
    constexpr double finest = 1.0 / 600;
    std::vector<Point> kept;
    for (const Point& point : line) {
        const Point place = fractions(point, view);
        if (kept.empty() || &point == &line.back() || length(place - kept.back()) > finest) kept.push_back(place);
    }
    return kept;
}

}  // namespace

std::optional<Rectangle> bounds(const Scene& scene, std::vector<Point> others) {
    for (const Outline& outline : scene.outlines) {
        others.insert(others.end(), outline.boundary.begin(), outline.boundary.end());
    }
    if (others.empty()) return std::nullopt;
    const auto [left, right] = std::ranges::minmax(others, {}, &Point::x);
    const auto [bottom, top] = std::ranges::minmax(others, {}, &Point::y);
    return Rectangle{{left.x, right.x}, {bottom.y, top.y}};
}

Rectangle widened(const Rectangle& rectangle, double margin) {
    const auto& [x, y] = rectangle;
    const double extra = margin * std::max(x.width(), y.width());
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
    SceneShapes shapes;
    for (Index i = 0; i < std::ssize(scene.outlines); ++i) {
        const Outline& outline = scene.outlines[i];
        if (outline.boundary.empty()) continue;
        const Material::Kind outside = surroundings(scene.outlines, i);
        const auto bounds_a = [&](Material::Kind kind) { return (outline.fill == kind) != (outside == kind); };
        if (bounds_a(Material::Kind::solid)) shapes.solids.push_back(visible_line(outline.boundary, view));
        if (bounds_a(Material::Kind::own_fluid)) shapes.fluids.push_back(visible_line(outline.boundary, view));
        shapes.walls.push_back(visible_line(outline.wall, view));
    }
    return shapes;
}

}  // namespace gemsem::report
