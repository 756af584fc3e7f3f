#include "model/geometry.hpp"

#include <algorithm>

#include "support/plugin_call.hpp"

namespace gemsem {

bool refine_location(std::span<const PlacedBody> bodies, Index body, Point point, Location& location) {
    const PlacedBody& placed = bodies[body];
    const Point offset = point - placed.placement.centre;
    if (dot(offset, offset) > placed.radius * placed.radius) return false;
    const Material material = call_plugin(placed.type, [&] { return placed.body->material(placed.to_local(point)); });
    const bool is_filled = material.kind != Material::Kind::ambient;
    if (is_filled || location.body < 0 || placed.radius < bodies[location.body].radius) location = {material, body};
    return is_filled;
}

Location locate(std::span<const PlacedBody> bodies, Point point) {
    Location location;
    for (Index b = 0; b < std::ssize(bodies); ++b) {
        if (refine_location(bodies, b, point, location)) break;
    }
    return location;
}

std::vector<PlacedContour> placed_contours(std::span<const PlacedBody> bodies) {
    std::vector<PlacedContour> contours;
    for (const PlacedBody& placed : bodies) {
        for (const Contour* contour : placed.body->contours()) contours.emplace_back(*contour, placed.placement);
    }
    return contours;
}

Rectangle bounding_box(std::span<const PlacedBody> bodies) {
    const Point first = bodies.front().placement.centre;
    Rectangle box{{first.x, first.x}, {first.y, first.y}};
    for (const PlacedBody& placed : bodies) {
        const Point centre = placed.placement.centre;
        box.x = {std::min(box.x.low, centre.x - placed.radius), std::max(box.x.high, centre.x + placed.radius)};
        box.y = {std::min(box.y.low, centre.y - placed.radius), std::max(box.y.high, centre.y + placed.radius)};
    }
    return box;
}

}  // namespace gemsem
