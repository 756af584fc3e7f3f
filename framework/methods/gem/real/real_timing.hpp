// The delays in the integrand on the real axis. A delay that all results share is a known factor exp(i omega origin),
// and is taken out before the integrand is sampled.
#pragma once

#include "methods/gem/part.hpp"

namespace gemsem {

struct RealTiming {
    double origin = 0;  ///< times count from here
    double delay = 0;   ///< from then on, the longest that a wave needs to get to a result by way of the bodies
    double lead = 0;    ///< the origin is this much before the first arrival; 0 if it is that of the case
};

RealTiming real_timing(const Case& problem, const GemPart& part);

/// What the frequency rule is asked for. It sums the positive frequencies, which are half of the field.
inline FrequencyProblem frequency_problem(const GemPart& part, const RealTiming& timing) {
    return {part.omega_max, part.budget.gem_frequency_quadrature() * part.peak / 2, timing.delay, {}};
}

}  // namespace gemsem
