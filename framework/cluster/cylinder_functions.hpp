// Bessel and Hankel functions in bulk, at complex arguments on or above the real axis.
//
// The tables come from the recurrence C_(n-1) + C_(n+1) = (2n / z) C_n (DLMF 10.6.1), with one argument in each vector
// lane: upwards for H, and downwards for J as ratios, which the Wronskian (DLMF 10.5.3) then scales.
#pragma once

#include <array>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

/// H_0(z) and H_1(z) of the first kind, for any z != 0. In the first quadrant it is some ten times quicker than
/// `low_orders`.
std::array<Complex, 2> hankel_pair(Complex z);

/// A scale s_n is given by its steps: s_0 = steps[0] and s_n = s_(n-1) steps[n]. These are the steps of |H^(2)_n(z)|.
std::vector<double> scale_steps(Complex z, int order);

/// The real and imaginary parts of a table, with a row per radius and a column per order n >= 0; at least two columns.
struct SplitTable {
    RealView real;
    RealView imag;
};

/// Column n gets H_n(k r) / s_n. Below the real axis it loses a factor exp(2 |Im k r|) of accuracy.
void tabulate_hankel(Complex k, std::span<const double> radii, std::span<const double> steps, SplitTable table);
/// Column n gets J_n(k r) s_n. It needs Im k >= 0.
void tabulate_bessel(Complex k, std::span<const double> radii, std::span<const double> steps, SplitTable table);

}  // namespace gemsem
