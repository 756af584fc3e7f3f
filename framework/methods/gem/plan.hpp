// Chooses each part's path and band, from the tolerance and from the work that they are foreseen to take.
#pragma once

#include "methods/gem/part.hpp"

namespace gemsem {

/// One part for the data and one for the signals, as far as there are any. Throws InputError if no path applies, or if
/// the one that the case states does not.
std::vector<GemPart> plan_gem(const Case& problem, const Excitation& excitation);

/// The work of one thread. It depends on the case alone, so every machine makes the same choices.
struct PathCost {
    double solves = 0;
    double frequencies = 0;  ///< of the sum, which on the damped path may be many more
    double seconds = 0;
    double solve_seconds = 0;  ///< the solves' part of them
};

PathCost foresee_path(const Case& problem, const GemPart& part);

}  // namespace gemsem
