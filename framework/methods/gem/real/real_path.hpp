// The GEM on the real axis, as Wilks, Meylan, Montiel and Wakes give it (arXiv:2311.11524); integrand.hpp has the
// formula. It holds at every time and for data that overlap the walls, but only for bodies that conserve energy.
#pragma once

#include "methods/gem/part.hpp"

namespace gemsem {

/// The bodies, fitted for the part's band.
std::shared_ptr<const Cluster> real_cluster(const Case& problem, const GemPart& part);

PartSolution solve_on_real_axis(Run& run, const GemPart& part);

}  // namespace gemsem
