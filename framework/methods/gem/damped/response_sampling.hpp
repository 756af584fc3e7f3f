// Solves for the bodies' response along the damped line, at as few frequencies as its interpolation allows.
#pragma once

#include "methods/gem/damped/damped_sum.hpp"
#include "methods/gem/sample.hpp"

namespace gemsem {

/// Gives a sample for each channel at one frequency. Concurrent.
using ResponseSolver = std::function<std::vector<Sample>(Complex omega)>;

struct SampledResponse {
    std::vector<FrequencyPanel> panels;  ///< ascending
    std::vector<Sample> samples;         ///< by panel, node and channel
    Index evaluations = 0;
    double solve_error = 0;  ///< in the potential, from the iterative solves
};

/// The samples' values as points x waves.
ComplexMatrix sample_values(std::span<const Sample> samples);

/// A panel that misses its share of `allowed` is halved, and in the end solved at every frequency; so it always ends.
SampledResponse sample_response(Run& run, const DampedLine& line, std::span<const Channel> channels,
                                const ResponseSolver& solve, double allowed);

}  // namespace gemsem
