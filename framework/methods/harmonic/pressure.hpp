// The pressure of a harmonic field, p = i omega density potential, and the insertion loss, 20 log10 |p_0 / p| in dB,
// where p_0 is the pressure with no bodies.
#pragma once

#include "methods/run.hpp"

namespace gemsem {

/// At fixed points, each with the density of the fluid that it lies in.
class HarmonicPressure {
public:
    HarmonicPressure(const Case& problem, std::span<const Point> points);

    std::vector<Complex> operator()(double omega, std::span<const Complex> potential) const;

private:
    struct InnerPoint {
        Index index = 0;
        Point point;
        Location location;
    };

    const Case& problem_;
    std::vector<InnerPoint> in_bodies_;  ///< those in a body's own fluid
};

/// Sets the pressure and the insertion loss at the probes, from their potential. The loss is NaN where either field
/// vanishes. The incident waves must include their reflections in any ground.
void add_probe_pressures(Run& run, HarmonicResults& harmonic);

}  // namespace gemsem
