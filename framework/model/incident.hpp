// The waves that arrive from outside, and what drives each.
#pragma once

#include <functional>
#include <variant>
#include <vector>

#include "gemsem/parameters.hpp"

namespace gemsem {

/// A function that the user gave. It is concurrent, fills one value per time, and passes on values that are not finite.
using TimeFunction = std::function<void(std::span<const double>, std::span<double>)>;

/// exp(i k e . (x - through)), with e the unit vector of the direction.
struct PlaneWave {
    double direction = 0;
    Point through;
};

/// (i/4) H_0(k |x - position|)
struct LineSource {
    Point position;
};

using Source = std::variant<PlaneWave, LineSource>;

struct Incident {
    /// What the signal and the amplitude state: the source's own factor, or the pressure that it makes with no bodies.
    enum class Quantity { potential, pressure };

    Source source;
    TimeFunction signal;               ///< empty if the wave is only harmonic
    double start = 0;                  ///< the signal counts as zero before this time of its own
    std::vector<double> sample_times;  ///< rising, of a signal that interpolates samples; none for a formula
    double amplitude = 1;
    double phase = 0;  ///< harmonic only
    double delay = 0;
    Quantity quantity = Quantity::potential;
    double distance = 0;  ///< from a line source to where its pressure is stated
};

std::vector<Source> sources_of(std::span<const Incident> incident);

/// The factor of each source's field in the harmonic stage.
std::vector<Complex> harmonic_factors(std::span<const Incident> incident, double omega, const Medium& medium);

}  // namespace gemsem
