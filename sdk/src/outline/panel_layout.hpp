// The first choice of panels and degrees, from the geometry, the wavenumber and the sources.
#pragma once

#include "gemsem/direct_coupling.hpp"
#include "panel.hpp"

namespace gemsem::outline {

/// Lower degrees leave too few coefficients to judge their decay.
inline constexpr int lowest_degree = 4;
/// Higher degrees gain few nodes per wavelength, and their singular weights are dear.
inline constexpr int highest_degree = 48;
/// The share of a corner's panel that keeps the substitution when it is split.
inline constexpr double corner_split = 0.3;

/// Lengths are in units of the enclosing radius.
struct Demands {
    double wavenumber = 0;            ///< the largest on either side of the wall
    double decay_rate = 0;            ///< the largest Im k of a lossy fluid inside
    double tolerance = 0;             ///< of the field on the wall
    double quadrature_tolerance = 0;  ///< of the integrals; it is no larger
    std::vector<Point> sources;

    friend bool operator==(const Demands&, const Demands&) = default;
};

/// What is known of the other bodies.
struct Neighbours {
    /// Those that are coupled by Graf's theorem act as sources outside the circle of this radius.
    double graf_radius = 0;
    const Surroundings* direct = nullptr;  ///< may be null
};

/// In the chain's order.
std::vector<Panel> lay_out_panels(const Chain& chain, const WallModel& wall, const Demands& demands,
                                  const Neighbours& neighbours);

/// The degree at which polynomials on a panel match any wave of this wavenumber.
double wave_degree(const Panel& panel, double wavenumber, double tolerance);

}  // namespace gemsem::outline
