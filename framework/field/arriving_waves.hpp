// The waves that a cloud of line sources sends to each body. By Graf's theorem, the source (i/4) H_0(k |x - y|) arrives
// with the coefficients a_n = (i/4) (the body's outgoing wave of order -n at y).
#pragma once

#include "field/moments.hpp"

namespace gemsem {

class ArrivingWaves {
public:
    /// `data` has a row per point and a column per function. `wavenumber` is the largest |k| that will be asked for.
    /// The cluster must outlive it.
    ArrivingWaves(const Cluster& cluster, std::span<const Point> points, const RealMatrix& data, double wavenumber);

    /// Every body's arriving coefficients, as one column, for sources whose strengths are this mixture of the
    /// functions. A body gets the waves of all the points that are not inside its enclosing circle (see `is_inside`).
    /// Concurrent.
    ComplexMatrix operator()(Complex k, std::span<const Complex> mixture) const;

private:
    const Cluster* cluster_;
    Patches patches_;
    std::vector<SeriesMoments> moments_;  ///< one per body, and then one per patch
};

}  // namespace gemsem
