// One series of many waves, summed with weights: at the radial nodes first, and then interpolated to the points.
#pragma once

#include "field/panels.hpp"

namespace gemsem {

/// frames(point, f) += Re sum_l weights(l, f) (this series of wave l at the point), for the points of the panels.
/// `local` has each wave's local coefficients.
void add_series_sum(const Series& series, std::vector<Panel> panels, std::span<const Wave> waves,
                    std::span<const std::vector<Complex>> local, ConstComplexView weights, RealView frames);

}  // namespace gemsem
