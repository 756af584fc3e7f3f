// The `resonances` stage.
#pragma once

#include "methods/resonances/modes.hpp"
#include "methods/run.hpp"

namespace gemsem {

struct ModeSet {
    std::shared_ptr<const Cluster> cluster;
    std::vector<Eigenspace> spaces;
};

/// The wavenumber that a cluster must be fitted for to hold every resonance of a window of frequencies.
double window_wavenumber(const Rectangle& window, const Medium& medium);

/// Fills in the run's resonances. `data_wavenumber` is that of the data which the SEM will expand in the modes.
ModeSet run_resonances(Run& run, double data_wavenumber);

}  // namespace gemsem
