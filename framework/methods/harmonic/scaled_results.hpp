// All that the harmonic stage writes, as one list by which two clusters can be compared.
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

/// The potential at the probes and on the grid, the far field, the forces and the absorption, each made as large as a
/// potential.
std::vector<Complex> scaled_results(const Case& problem, const Cluster& cluster, std::span<const Wave> waves);

}  // namespace gemsem
