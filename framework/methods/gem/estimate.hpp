// The parts of the GEM's error estimate, each as an absolute error in the potential.
#pragma once

#include "methods/expansion.hpp"
#include "methods/gem/sweep.hpp"

namespace gemsem {

/// From the change in the integrand, at a few frequencies, between the nodes and others that are better.
double space_error(const Integrand& integrand, const DataIntegrals& data, const SpaceNodes& better, double omega_max,
                   double speed);

/// An adaptive rule knows its own; a sampled one is compared with its every other node, at the times asked for.
double frequency_error(const Sweep& sweep, std::span<const double> times);

/// What a given number of incident orders leaves out.
double dropped_orders_error(const Sweep& sweep);

/// The integrand's modulus beyond the band, continued from how it falls inside. It holds at any time.
double tail_error(const Sweep& sweep, double omega_max);

/// How well the expansion gives the initial data back.
struct StartErrors {
    double at_nodes = 0;  ///< of the potential: the paper's error
    double overall = 0;   ///< also at the other points, and of the rate over omega_max
};
StartErrors start_errors(Run& run, const Expansion& expansion, const SpaceNodes& nodes, std::span<const Point> others,
                         double omega_max);

}  // namespace gemsem
