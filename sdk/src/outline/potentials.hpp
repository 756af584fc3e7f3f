// The field D u - S q of one side, at any distance from the wall.
#pragma once

#include "equations.hpp"

namespace gemsem::outline {

/// Points off the wall, in units of the radius.
struct Targets {
    std::vector<Position> positions;
    std::vector<Point> directions;  ///< of the derivatives, if any are wanted
};

/// Adds the matrices (targets x unknowns) of the field and of its derivatives. One without rows is left out.
void add_potentials(const Mesh& mesh, const Side& side, const Targets& targets, WallField<Complex> field);

}  // namespace gemsem::outline
