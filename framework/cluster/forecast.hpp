// The sizes that `fit_cluster` will arrive at, foreseen from the geometry alone.
#pragma once

#include "model/case.hpp"

namespace gemsem {

/// In doubles, because the sizes of a case that must be refused can overflow an integer.
struct ClusterSize {
    std::vector<double> orders;  ///< one per body
    double coefficients = 0;     ///< of all bodies' waves
    double factorised = 0;       ///< about this many of them go into the LU at a real frequency
    double translations = 0;     ///< the entries of all distinct translation matrices
};

ClusterSize foresee_cluster(std::span<const PlacedBody> bodies, double wavenumber, double tolerance);

}  // namespace gemsem
