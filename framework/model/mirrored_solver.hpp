// The solver of a body's mirror image, which is reflected in the x axis of its frame.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

constexpr Point flipped(Point point) {
    return {point.x, -point.y};
}

/// The result owns the solver, and offers the optional interfaces that this does. Null stays null.
Solver* mirrored_solver(Solver* solver);

}  // namespace gemsem
