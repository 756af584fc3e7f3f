// The `harmonic` stage: the response to a plane wave or a line source at single frequencies.
#pragma once

#include "cluster/cluster.hpp"
#include "methods/run.hpp"

namespace gemsem {

/// The bodies, fitted for all the frequencies of the stage.
Cluster harmonic_cluster(const Case& problem, double tolerance);

HarmonicResults run_harmonic(Run& run);

}  // namespace gemsem
