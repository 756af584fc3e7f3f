// The weights of a sweep's waves in time: the frequency rule's for its nodes, then the corrections for its poles.
#pragma once

#include "methods/expansion.hpp"
#include "methods/gem/real/sweep.hpp"

namespace gemsem {

/// The field is zero before `origin`, from which the rule counts its times.
Expansion real_expansion(const Case& problem, std::shared_ptr<const Cluster> cluster, FrequencySweep sweep,
                         double omega_max, double origin);

}  // namespace gemsem
