// Radial functions are needed at Chebyshev nodes only, and reach the points by interpolation. So the work for each
// frequency does not depend on the number of points. The interpolation is by the barycentric formula (Berrut and
// Trefethen, 2004), on panels of the radius that are short enough for the fastest function.
#pragma once

#include <array>

#include "field/sites.hpp"

namespace gemsem {

inline constexpr Index panel_nodes = 16;

/// A range of radii of one series, and the points in it.
struct Panel {
    Interval radii;
    std::array<double, panel_nodes> nodes{};
    int order = 0;  ///< higher ones are negligible here
    PolarPoints points;

    /// The real angular functions are 1, cos theta, sin theta, cos 2 theta, ...
    Index angular_count() const { return 2 * order + 1; }
    /// For some of the points: a row per point and a column per node.
    void interpolation(Index first, Index count, RealMatrix& matrix) const;
    /// For some of the points: a row per point and a column per angular function.
    void angular(Index first, Index count, RealMatrix& matrix) const;
};

/// The panels that hold points, for wavenumbers up to the one given and a cluster of this tolerance.
/// For an outgoing series, `envelope` may bound its coefficients of each order n >= 0, relative to the largest.
std::vector<Panel> make_panels(const PolarPoints& polar, const Series& series, double wavenumber, double tolerance,
                               std::span<const double> envelope = {});

/// For a cluster of this tolerance: the size, relative to the largest, below which terms are left out.
double negligible_term(double tolerance);

/// For sums against `data`, with a row per point: lowers the orders of an interior series' panels to those that count.
void trim_orders_for_data(std::span<Panel> panels, const Series& series, double wavenumber, double tolerance,
                          ConstRealView data);

}  // namespace gemsem
