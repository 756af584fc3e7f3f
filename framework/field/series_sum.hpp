// One series of many waves, summed with weights: at the radial nodes first, and then interpolated to the points.
#pragma once

#include "field/series_terms.hpp"

namespace gemsem {

/// frames(f, point) += Re sum_l weights(l, f) (this series of wave l at the point), for the points of the panels.
void add_series_sum(const Series& series, std::vector<Panel> panels, WaveList list, ConstComplexView weights,
                    RealView frames);

/// The same with no sum: the rows 2l and 2l + 1 get the real and the imaginary part of wave l.
void add_series_parts(const Series& series, std::vector<Panel> panels, WaveList list, RealView parts);

}  // namespace gemsem
