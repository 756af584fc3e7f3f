// The trapezoidal decomposition: from each corner and vertical tangent a cut runs up and down to the next contour.
#pragma once

#include <optional>
#include <vector>

#include "arcs.hpp"
#include "gemsem/quadrature.hpp"

namespace gemsem::panels {

/// A region between two graphs, in which the integrand is smooth.
struct Cell {
    Rectangle box;  ///< its sides; and its floor and ceiling, where it has no arc
    std::optional<Arc> floor;
    std::optional<Arc> ceiling;

    /// Its part of a vertical line.
    Interval section(double x) const;
};

/// The cells that make up the support less the solids.
std::vector<Cell> fluid_cells(const SpaceProblem& problem);

}  // namespace gemsem::panels
