// The field that the initial data would make with no bodies: the GEM of free space, whose eigenfunctions are the
// Bessel waves J_m(kr) exp(im theta) about the data's centre.
//
// Its integrand is an entire function of k. For data within rho of the centre, it turns by at most k (rho + r + ct) at
// the distance r, and beyond r = rho + ct the field is zero. So fixed Gauss rules integrate it.
#pragma once

#include "methods/data/space_nodes.hpp"
#include "methods/gem/part.hpp"

namespace gemsem {

struct FreeField {
    Expansion expansion;
    /// Where the data have very many orders, only those that reach the results are kept, and it holds only in here.
    std::optional<FreeRegion> holds_in;
};

/// It holds up to `last_time`. It also fills in the spectrum and the incident orders of `results`.
FreeField free_field(Run& run, const GemPart& part, const SpaceNodes& nodes, double last_time, GemResults& results);

}  // namespace gemsem
