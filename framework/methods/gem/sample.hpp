// One solve of the GEM, in a form that can travel between ranks.
#pragma once

#include "cluster/system.hpp"
#include "methods/run.hpp"

namespace gemsem {

struct Sample {
    Wave wave;
    std::vector<Complex> values;  ///< at the probes, then at the monitors
    double solve_noise = 0;       ///< what the residual of the iterative solves may have added to them
    // On the real axis only:
    double log_modulus = 0;  ///< of the system's determinant, if it was asked for
    double amplitude = 0;    ///< for the spectrum
    double dropped = 0;      ///< a bound on the orders that a given `incident_orders` leaves out

    /// Sets the noise for this relative residual, where a wave falls by `decay` from the bodies to the nearest result.
    /// Every sample is kept, so it also drops what no point will ask for.
    void finish(const Cluster& cluster, double solve_error, double decay = 1);

    /// Appends the sample to the record.
    void pack(Record& record) &&;
    static std::vector<Sample> unpack(Record record);
};

}  // namespace gemsem
