// The field that the initial data would make with no bodies: the GEM of free space, whose eigenfunctions are the
// Bessel waves J_m(kr) exp(im theta) about the data's centre.
//
// Its integrand is an entire function of k. In a disc of radius rho + ct it turns by at most 2k (rho + ct), for data
// within rho of the centre, and outside that disc the field is zero. So fixed Gauss rules integrate it.
#pragma once

#include "methods/data/space_nodes.hpp"
#include "methods/gem/part.hpp"

namespace gemsem {

/// It holds everywhere up to `last_time`. It also fills in the spectrum and the incident orders of `results`.
Expansion free_field(Run& run, const GemPart& part, const SpaceNodes& nodes, double last_time, GemResults& results);

}  // namespace gemsem
