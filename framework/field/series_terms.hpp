// One series of many waves, in the real angular functions 1, cos theta, sin theta, cos 2 theta, ...
#pragma once

#include <functional>

#include "field/panels.hpp"

namespace gemsem {

/// The waves of a sum, and the coefficients of each one's local series.
struct WaveList {
    std::span<const Wave> waves;
    std::span<const std::vector<Complex>> local;
    double tolerance = 0;  ///< of their cluster
};

/// One wave's series.
struct Term {
    Index wave = 0;
    RadialFunctions radial;
    std::vector<Complex> coefficients;

    int order() const { return static_cast<int>(coefficients.size() / 2); }
};

/// Of the waves that have the series and are wanted.
std::vector<Term> make_terms(const Series& series, WaveList list, const std::function<bool(Index)>& is_wanted);

}  // namespace gemsem
