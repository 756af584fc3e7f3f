#pragma once

#include "field/panels.hpp"

namespace gemsem {

/// frames(point, f) += Re sum_l weights(l, f) (this series of wave l at the point), for the points of the panels.
void add_series_sum(const Series& series, std::vector<Panel> panels, std::span<const Wave> waves,
                    ConstComplexView weights, RealView frames);

}  // namespace gemsem
