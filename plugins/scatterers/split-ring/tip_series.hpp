// Beside a tip, the series of high_orders.hpp neither falls nor oscillates. Kummer's transformation takes out
// its terms' behaviour for large n, which sums in closed form, and leaves terms that fall like z^2 / n^4.
//
// The radial factor of order n, at rho radii from the centre, is J_n(z rho) / (z J_n'(z)) inside and the same of H_n
// outside. From their ascending series (DLMF 10.2.2, 10.8.1), with q = min(rho, 1 / rho), it tends to
//
//     +- q^n (1 / n + a / (n (n + 1)) + b / (n (n + 1) (n + 2))).
#pragma once

#include <array>
#include <vector>

#include "gemsem/types.hpp"

namespace split_ring {

using namespace gemsem;

class TipSeries {
public:
    /// The point is in radii.
    TipSeries(Complex z, Point point);

    /// What the radial factor tends to, for n >= 1.
    Complex term(int n) const;
    /// For each p < functions, the sum over n != 0 of term(|n|) J_p(n alpha) exp(in theta).
    std::vector<Complex> sums(double alpha, Index functions) const;

private:
    Complex kernel(double turn) const;

    double theta_;
    double depth_;  ///< -log q
    std::array<Complex, 3> factors_;
};

}  // namespace split_ring
