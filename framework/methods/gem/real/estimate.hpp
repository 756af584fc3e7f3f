// The parts of the GEM's error estimate, each as an absolute error in the potential.
#pragma once

#include "methods/gem/real/sweep.hpp"

namespace gemsem {

/// From the change in the integrand, at a few frequencies, between the nodes and others that are better.
double space_error(const Integrand& integrand, const DataIntegrals& data, const SpaceNodes& better, double omega_max,
                   double speed);

/// An adaptive rule knows its own; a sampled one is compared with its every other node, at the times asked for.
double frequency_error(const FrequencySweep& sweep, std::span<const double> times);

/// What a given number of incident orders leaves out, and what the iterative solves leave.
double sample_errors(const FrequencySweep& sweep);

/// The integrand's modulus beyond the band, continued from how it falls inside. It holds at any time.
double tail_error(const FrequencySweep& sweep, double omega_max);

}  // namespace gemsem
