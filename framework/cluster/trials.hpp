// Scatters a few waves off a cluster, to see what each order carries.
#pragma once

#include <algorithm>

#include "cluster/cluster.hpp"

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

/// One for each shape.
std::vector<Spectrum> trial_spectra(const Cluster& cluster);

}  // namespace gemsem
