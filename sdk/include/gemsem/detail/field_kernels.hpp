// The inner loops of the host's fields and translations. They are no part of the SDK's stable interface.
#pragma once

#include "gemsem/types.hpp"

#pragma GCC visibility push(default)
namespace gemsem::kernels {

/// Sums a tensor product of two bases, each given with a row per point:
/// values(i, f) = the sum over j and c of first(i, j) second(i, c) coefficients(j + c first.columns, f).
void sum_tensor_product(ConstRealView first, ConstRealView second, ConstRealView coefficients, RealView values);

/// sum[i] += the sum over j of term[i - j] x[j], with the real and the imaginary parts of the terms and sums apart.
struct Convolution {
    /// The terms and the sums need room for so many entries past the last row.
    static constexpr Index padding = 8;

    const double* real = nullptr;
    const double* imag = nullptr;
    std::span<const Complex> x;
    Index rows = 0;
    double* sum_real = nullptr;
    double* sum_imag = nullptr;
};

void convolve(const Convolution& task);

}  // namespace gemsem::kernels
#pragma GCC visibility pop
