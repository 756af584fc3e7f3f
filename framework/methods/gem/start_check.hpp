// At its start a part's field is known exactly: it is the initial data, or nothing at all before a signal arrives.
// A sum over frequencies that has missed a resonance, a narrow bump or the top of the band does not give that back.
#pragma once

#include "methods/expansion.hpp"

namespace gemsem {

struct StartErrors {
    double at_nodes = 0;  ///< of the potential: the paper's error
    double overall = 0;   ///< also at the other points, and of the rate over omega_max
};

/// At the nodes, at every probe and all over the snapshots' grid. With `is_silent`, the field should be zero there;
/// otherwise it should be the initial data.
StartErrors start_errors(Run& run, const Expansion& expansion, std::span<const Point> nodes, double time,
                         bool is_silent, double omega_max);

}  // namespace gemsem
