// Recognises bodies whose centres stand on a lattice. It may be oblique or a single row, and sites may be empty.
#pragma once

#include <array>
#include <optional>

#include "cluster/cluster.hpp"

namespace gemsem {

struct Lattice {
    std::array<Point, 2> steps;               ///< the first is the shortest of the lattice
    std::array<Index, 2> counts{};            ///< of the sites along each step
    std::vector<std::array<Index, 2>> sites;  ///< of each body, from 0
};

/// Nothing if the centres are on no lattice to rounding, if two coincide, or if nearly all its sites would be empty.
std::optional<Lattice> find_lattice(std::span<const PlacedBody> bodies);

}  // namespace gemsem
