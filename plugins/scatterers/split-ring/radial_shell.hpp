// The radial factors R_n(rho) of high_orders.hpp for all rho near one radius rho_0, from the Bessel functions at
// x = z rho_0 alone. With lambda = rho / rho_0, the multiplication theorem (DLMF 10.23.1) gives
//
//     J_n(lambda x) = lambda^n  sum_m (lambda^2 - 1)^m (-x / 2)^m J_(n+m)(x) / m!
//     H_n(lambda x) = lambda^-n sum_m (lambda^2 - 1)^m ( x / 2)^m H_(n-m)(x) / m!
//
// For n > |x| the functions on the right fall with m, so a thin shell needs few terms.
#pragma once

#include "gemsem/bessel.hpp"
#include "gemsem/matrix.hpp"

namespace split_ring {

using namespace gemsem;

class RadialShell {
public:
    /// Whether these radii are close enough, and on one side of the circle.
    static bool can_hold(Complex z, Interval radii);

    /// For `count` orders from `first_order`, which `on_circle` must reach at z. The tolerance is relative.
    RadialShell(Complex z, const BesselSequence& on_circle, Interval radii, int first_order, int count,
                double tolerance);

    /// lambda inside the circle, and 1 / lambda outside.
    double growth(double rho) const { return inside_ ? rho / middle_ : middle_ / rho; }
    /// Adds R_n(rho) / growth(rho)^n, in a column for each order: first the real parts at all radii, then the
    /// imaginary.
    void add_factors(std::span<const double> radii, RealMatrix& factors) const;

private:
    bool inside_;
    double middle_;            ///< rho_0
    RealMatrix coefficients_;  ///< a row for each power m, and for each order a real and an imaginary column
};

}  // namespace split_ring
