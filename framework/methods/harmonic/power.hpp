// The balance of energy in a harmonic wave. Each power is given as a width: the length of a plane wave of height 1 that
// carries as much.
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

/// The net flux into a body, if its solver offers WallFlux.
std::optional<double> power_into_wall(const Cluster& cluster, const Wave& wave, Index body);

struct PowerBalance {
    double scattered = 0;  ///< the integral of |far field|^2
    double absorbed = 0;   ///< the flux into the absorbing bodies that offer WallFlux and hold no source
    double emitted = 0;    ///< the net flux out of the bodies that hold a line source
    double missing = 0;    ///< what the sources give beyond these. By the optical theorem it is 0.
};

/// For a wave of real frequency that the cluster's sources drive.
PowerBalance power_balance(const Cluster& cluster, const Wave& wave);

struct Absorption {
    double width = 0;     ///< NaN if a line source stands in an absorbing body, whose loss the flux cannot tell apart
    double residual = 0;  ///< of the optical theorem, relative to the power that is scattered, absorbed and emitted
};

/// Whether a body absorbs but its solver does not tell the flux into it.
bool has_unmetered_loss(const Cluster& cluster);

/// With `unmetered`, the missing power counts as absorbed, and only a surplus is left as the residual.
Absorption absorption(const Cluster& cluster, const PowerBalance& balance, bool unmetered);

}  // namespace gemsem
