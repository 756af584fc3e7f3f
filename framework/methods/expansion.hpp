// The form that the GEM and the SEM both give their answer: potential(x, t) = Re sum_l weight_l(t) wave_l(x).
#pragma once

#include "field/point_field.hpp"
#include "methods/run.hpp"

namespace gemsem {

struct Expansion {
    /// Writes the weights and their derivatives in time. Concurrent.
    using Weights = std::function<void(double time, std::span<Complex> weights, std::span<Complex> rates)>;

    std::shared_ptr<const Cluster> cluster;
    std::vector<Wave> waves;
    ComplexMatrix at_probes;  ///< probes x waves
    Weights weights;
};

/// A row per wave and a column per time.
struct TimeWeights {
    ComplexMatrix weights;
    ComplexMatrix rates;
};
TimeWeights time_weights(const Expansion& expansion, std::span<const double> times);

Traces probe_traces(const Case& problem, const Expansion& expansion);

/// Sends the snapshots of either or both to the sink, and records how far the two differ.
void take_snapshots(Run& run, const Expansion* gem, const Expansion* sem);

/// For each column, the largest difference between the entries that are not NaN.
std::vector<double> largest_differences(ConstRealView a, ConstRealView b);

}  // namespace gemsem
