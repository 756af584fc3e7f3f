// Solves a case with a ground as one of the whole plane (see model/ground.hpp), and folds the results back.
#pragma once

#include "methods/solve.hpp"

namespace gemsem {

/// `solve_whole` runs the stages of the unfolded case.
Results solve_above_ground(const Case& problem, SolveOptions options,
                           Results (*solve_whole)(const Case&, const SolveOptions&));

}  // namespace gemsem
