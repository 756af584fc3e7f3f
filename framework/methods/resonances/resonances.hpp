// The `resonances` stage.
#pragma once

#include "methods/resonances/modes.hpp"
#include "methods/run.hpp"

namespace gemsem {

struct ModeSet {
    std::shared_ptr<const Cluster> cluster;
    std::vector<Eigenspace> spaces;
};

/// The wavenumber that a cluster must be fitted for to hold every resonance of the case's window.
double search_wavenumber(const Case& problem);

/// The roots are sought on the coarse cluster, and polished on the fine one.
Cluster coarse_cluster(const Case& problem);
Cluster fine_cluster(const Case& problem, double data_wavenumber);

/// Fills in the run's resonances. `data_wavenumber` is that of the data which the SEM will expand in the modes.
ModeSet run_resonances(Run& run, double data_wavenumber);

}  // namespace gemsem
