#pragma once

#include "field/sites.hpp"

namespace gemsem {

/// frames(point, f) += Re sum_l weights(l, f) (this series of wave l at the point), for |k| up to `wavenumber`.
void add_series_sum(const Sites& sites, const Series& series, std::span<const Wave> waves, double wavenumber,
                    ConstComplexView weights, RealView frames);

}  // namespace gemsem
