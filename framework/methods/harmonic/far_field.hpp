// The scattered field far away, where it tends to amplitude(theta) exp(ikr) / sqrt(r).
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

std::vector<Complex> far_field(const Cluster& cluster, const Wave& wave, std::span<const double> angles);

/// A wave where a source is. By reciprocity, that is how strongly the source excites it.
Complex at_source(const Cluster& cluster, const Wave& wave, const Source& source);

struct PowerBalance {
    double cross_section = 0;  ///< the integral of |amplitude|^2
    double residual = 0;       ///< of the optical theorem, relative to the cross section
};

/// For a wave that the cluster's sources drive.
PowerBalance power_balance(const Cluster& cluster, const Wave& wave);

}  // namespace gemsem
