// Short polynomials through several functions at once, for tables that are read very often.
#pragma once

#include <array>

#include "gemsem/types.hpp"

namespace gemsem {

/// Replaces the functions' values at the nodes by the coefficients of the powers in their interpolants
/// (Bjorck and Pereyra: divided differences, then the Newton form multiplied out).
template <std::size_t Terms, std::size_t Functions>
void values_to_powers(const std::array<double, Terms>& nodes, std::array<std::array<Complex, Functions>, Terms>& c) {
    for (std::size_t j = 1; j < Terms; ++j) {
        for (std::size_t i = Terms - 1; i >= j; --i) {
            const double inverse = 1 / (nodes[i] - nodes[i - j]);
            for (std::size_t f = 0; f < Functions; ++f) c[i][f] = inverse * (c[i][f] - c[i - 1][f]);
        }
    }
    for (std::size_t j = Terms - 1; j-- > 0;) {
        for (std::size_t i = j; i + 1 < Terms; ++i) {
            for (std::size_t f = 0; f < Functions; ++f) c[i][f] -= nodes[j] * c[i + 1][f];
        }
    }
}

/// Horner's rule in u^2, on pairs of terms, which halves the chain of dependent operations.
template <std::size_t Terms, std::size_t Functions>
[[gnu::always_inline]] inline std::array<Complex, Functions> evaluate_powers(
    const std::array<std::array<Complex, Functions>, Terms>& c, double u) {
    static_assert(Terms % 2 == 0);
    using Pair = double __attribute__((vector_size(16)));
    const auto pair = [](Complex z) { return Pair{z.real(), z.imag()}; };
    std::array<Complex, Functions> values;
#pragma GCC unroll 4
    for (std::size_t f = 0; f < Functions; ++f) {
        Pair sum = pair(c[Terms - 2][f]) + u * pair(c[Terms - 1][f]);
#pragma GCC unroll 8
        for (std::size_t n = Terms - 2; n > 0; n -= 2) {
            sum = sum * (u * u) + (pair(c[n - 2][f]) + u * pair(c[n - 1][f]));
        }
        values[f] = {sum[0], sum[1]};
    }
    return values;
}

}  // namespace gemsem
