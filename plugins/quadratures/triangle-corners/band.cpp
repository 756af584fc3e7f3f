#include "band.hpp"

#include <algorithm>
#include <map>

#include "walls.hpp"

namespace gemsem::triangles {
namespace {

Point circumcentre(Point a, Point b, Point c) {
    const Point u = b - a;
    const Point v = c - a;
    const Point w = dot(u, u) * v - dot(v, v) * u;
    return a + 1 / (2 * cross(u, v)) * Point{w.y, -w.x};
}

/// The circumcentres of the triangles with a long edge. Each is over max_edge / 2 from every point, so it leaves the
/// chords of the walls in the mesh; those that are nearer than that to one another are thinned out.
std::vector<Point> new_points(const Band& band, const std::vector<Triangle>& triangles, Rectangle box,
                              double max_edge) {
    std::multimap<double, Point> by_x;
    for (const Triangle& triangle : triangles) {
        const Point a = band.points[triangle[0]];
        const Point b = band.points[triangle[1]];
        const Point c = band.points[triangle[2]];
        if (std::max({length(a - b), length(b - c), length(c - a)}) <= max_edge) continue;
        const Point centre = circumcentre(a, b, c);
        const auto is_close = [&](const auto& other) { return length(other.second - centre) < max_edge / 2; };
        if (box.contains(centre) &&
            std::none_of(by_x.lower_bound(centre.x - max_edge), by_x.upper_bound(centre.x + max_edge), is_close)) {
            by_x.emplace(centre.x, centre);
        }
    }
    std::vector<Point> points;
    points.reserve(by_x.size());
    for (const auto& [x, point] : by_x) points.push_back(point);
    return points;
}

}  // namespace

std::vector<Triangle> triangulate(Band& band, Rectangle box, double max_edge) {
    while (true) {
        std::vector<Triangle> triangles = delaunay(band.points, box);
        std::erase_if(triangles, [&](const Triangle& triangle) {
            return std::ranges::all_of(triangle, [&](std::size_t vertex) { return band.is_rim(vertex); });
        });
        const std::vector<Point> added = new_points(band, triangles, box, max_edge);
        if (added.empty()) return triangles;
        band.points.insert(band.points.end(), added.begin(), added.end());
    }
}

}  // namespace gemsem::triangles
