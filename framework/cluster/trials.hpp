// Scatters a few waves off a cluster, to see what each order carries, and what a finer cluster changes.
#pragma once

#include <algorithm>

#include "cluster/fit.hpp"

namespace gemsem {

/// Per order n >= 0, the largest that any body of one shape met in the trials.
struct Spectrum {
    std::vector<double> coupled;   ///< the field of that order on the body's own circle or on a neighbour's
    std::vector<double> outgoing;  ///< the scaled outgoing coefficient

    /// Symmetry may empty single orders, so look at a few.
    static double near(const std::vector<double>& sizes, int order) {
        return *std::max_element(sizes.begin() + std::max(order - 1, 0), sizes.begin() + order + 1);
    }
};

/// The solutions at one wavenumber, with a column for each wave.
struct TrialWaves {
    Complex k;
    ComplexMatrix arriving;
    ComplexMatrix outgoing;
    ComplexMatrix unknowns;
    std::vector<Wave> given;  ///< the waves of the cluster's own sources, if ClusterNeeds::results needs them
};

/// A cluster, and how it answered.
struct Trial {
    Cluster cluster;
    std::vector<TrialWaves> waves;
    std::vector<Spectrum> spectra;  ///< one for each shape
    std::vector<Complex> results;   ///< empty until they are compared
};

Trial run_trial(Cluster cluster, const ClusterNeeds& needs);

/// The largest change of a body's own field on its wall, among the bodies of direct pairs. By the maximum principle,
/// it stands for the change everywhere. It is relative to that field where this is higher than 1.
double change_on_walls(const Trial& coarse, const Trial& fine);

/// The largest change of ClusterNeeds::results, each relative to its size where that is above 1.
double change_in_results(Trial& coarse, Trial& fine, const ClusterNeeds& needs);

}  // namespace gemsem
