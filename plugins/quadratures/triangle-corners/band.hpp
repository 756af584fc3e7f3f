// The mesh near the walls, where the lattice gives way to a Delaunay triangulation.
#pragma once

#include "delaunay.hpp"

namespace gemsem::triangles {

struct Band {
    std::vector<Point> points;
    /// Points in this range of indices only close the triangles of the others; the lattice goes on beyond them.
    std::size_t rim_begin = 0;
    std::size_t rim_end = 0;

    bool is_rim(std::size_t vertex) const { return vertex >= rim_begin && vertex < rim_end; }
};

/// The triangles that have a corner off the rim. Points are appended until no edge of those exceeds `max_edge`.
std::vector<Triangle> triangulate(Band& band, Rectangle box, double max_edge);

}  // namespace gemsem::triangles
