// Direct coupling for a body that fills its enclosing circle, such as a cylinder.
#pragma once

#include "gemsem/direct_coupling.hpp"

namespace gemsem {

/// Adds DirectCoupling to a solver of this order whose outgoing wave is its whole scattered field. The result owns the
/// solver and passes on its optional interfaces.
Solver* couple_round_solver(Solver* solver, double radius, int order);

}  // namespace gemsem
