// Delaunay triangulation.
#pragma once

#include <array>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem::triangles {

using Triangle = std::array<std::size_t, 3>;

/// Of points in a box. Points closer than 1e-9 of its size count as one.
std::vector<Triangle> delaunay(std::span<const Point> points, Rectangle box);

}  // namespace gemsem::triangles
