// Sums between evenly spaced modes j = 0, 1, ... and points u that lie anywhere, in cycles:
//
//     to the modes     c_j = sum_m w_m exp(+2 pi i j u_m)
//     to the points    f_m = sum_j c_j exp(-2 pi i j u_m)
//
// Both take an FFT on a grid twice as fine and a convolution with a Gaussian, and are right to about 1e-14 of the sum
// of the moduli (Greengard and Lee, "Accelerating the nonuniform fast Fourier transform", SIAM Review 46, 2004).
#pragma once

#include "gemsem/matrix.hpp"

namespace gemsem {

std::vector<Complex> sum_to_modes(std::span<const double> cycles, std::span<const Complex> weights, Index modes);

/// A row per mode in, a row per point out. Each column is a sum of its own.
ComplexMatrix sum_to_points(ConstComplexView coefficients, std::span<const double> cycles);

/// The least even length from `count` on that has no prime factor above 5, for which the FFT is quick.
Index fast_length(Index count);

}  // namespace gemsem
