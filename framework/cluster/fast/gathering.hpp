// The outgoing waves of all bodies as one series about one centre: the upward pass of the multipole method alone.
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

/// It holds outside the bodies' common circle, and to rounding far from it.
struct GatheredWave {
    Point centre;
    WaveScale scale;
    std::vector<Complex> outgoing;
};

/// There must be a body. Its rounding grows by exp(2 |Im k| extent), so it is for wavenumbers near the real axis.
GatheredWave gather_outgoing(const Cluster& cluster, const Wave& wave);

}  // namespace gemsem
