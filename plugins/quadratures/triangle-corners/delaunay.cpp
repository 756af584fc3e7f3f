#include "delaunay.hpp"

#include <boost/polygon/point_data.hpp>
#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

namespace gemsem::triangles {

std::vector<Triangle> delaunay(std::span<const Point> points, Rectangle box) {
    const double scale = (1 << 30) / std::max(box.x.width(), box.y.width());
    const auto on_grid = [&](double offset) { return static_cast<int>(std::lround(scale * offset)); };
    boost::polygon::default_voronoi_builder builder;
    for (const Point point : points) builder.insert_point(on_grid(point.x - box.x.low), on_grid(point.y - box.y.low));
    boost::polygon::voronoi_diagram<double> diagram;
    builder.construct(&diagram);

    // The sites around a Voronoi vertex lie on one circle. More than three are fanned.
    std::vector<Triangle> triangles;
    for (const auto& vertex : diagram.vertices()) {
        const auto* first = vertex.incident_edge();
        for (const auto* edge = first->rot_next(); edge->rot_next() != first; edge = edge->rot_next()) {
            triangles.push_back({first->cell()->source_index(), edge->cell()->source_index(),
                                 edge->rot_next()->cell()->source_index()});
        }
    }
    return triangles;
}

}  // namespace gemsem::triangles
