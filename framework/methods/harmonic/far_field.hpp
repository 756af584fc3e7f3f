// The scattered field far away, where it tends to amplitude(theta) exp(ikr) / sqrt(r).
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

/// H_n(kr) tends to this times (-i)^n exp(ikr) / sqrt(r).
Complex hankel_amplitude(Complex k);

std::vector<Complex> far_field(const Cluster& cluster, const Wave& wave, std::span<const double> angles);

/// A wave where a source is, times the relative density of a lossless fluid there. By reciprocity, that is how
/// strongly the source excites it.
Complex at_source(const Cluster& cluster, const Wave& wave, const Source& source);

}  // namespace gemsem
