// The mesh away from the walls: rows of nearly equilateral triangles that fill a rectangle.
#pragma once

#include <vector>

#include "gemsem/types.hpp"

namespace gemsem::triangles {

/// Odd rows are shifted by half a step, and have a further vertex on each side of the rectangle.
/// The triangles are the Delaunay triangles of the vertices.
class Lattice {
public:
    /// No edge is longer than `edge`.
    Lattice(Rectangle box, double edge);
    /// About how many vertices that lattice has, without the risk of overflow.
    static double expected_size(Rectangle box, double edge);

    Index size() const { return (rows_ + 1) / 2 * pair_size() + (rows_ % 2 == 0 ? columns_ + 1 : 0); }
    Point point(Index vertex) const;
    bool is_on_edge(Index vertex) const;
    /// A third of the area of the triangles around it.
    double weight(Index vertex) const;
    /// The distance from each vertex to the nearest of these points, or `reach` if that is less.
    std::vector<double> distances(std::span<const Point> points, double reach) const;

private:
    struct Place {
        Index row = 0;
        Index column = 0;
        Index last_column = 0;
    };
    Place place(Index vertex) const;
    Index pair_size() const { return 2 * columns_ + 3; }

    Rectangle box_;
    Index rows_;  ///< of triangles
    Index columns_;
    Point step_;
};

}  // namespace gemsem::triangles
