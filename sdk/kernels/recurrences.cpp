// The three-term recurrence C_(n-1) + C_(n+1) = (2n / x) C_n, with one argument in each vector lane.
#include <algorithm>
#include <array>

#include "gemsem/kernels.hpp"

namespace gemsem::kernels {
namespace {

constexpr Index lanes = 64;  // enough independent work to hide the latency of a division
using Lanes = std::array<double, lanes>;

Lanes twice_inverse(std::span<const double> x) {
    Lanes result{};
    for (std::size_t i = 0; i < x.size(); ++i) result[i] = 2 / std::max(x[i], 1e-150);
    return result;
}

void downwards(std::span<const double> x, std::span<const double> steps, RealView table) {
    const Index count = table.rows;
    const Lanes factor = twice_inverse(x);
    Lanes ratio{};  // J_n / J_(n-1)
    Lanes j1{};
    std::copy_n(&table(0, 1), count, j1.begin());
    const double largest = *std::max_element(x.begin(), x.end());
    const Index start = std::max(table.columns + 8, static_cast<Index>(largest + 8 * std::cbrt(largest) + 8)) +
                        static_cast<Index>(4 * std::cbrt(largest));
    for (Index n = start; n >= 1; --n) {
        const auto order = static_cast<double>(n);
        // The small term keeps the ratio finite at an exact zero of J_(n-1).
        for (Index i = 0; i < count; ++i) ratio[i] = 1 / (order * factor[i] - ratio[i] + 1e-150);
        if (n < table.columns) std::copy_n(ratio.begin(), count, &table(0, n));
    }
    // Fitting to both J_0 and J_1 is accurate also at a zero of either.
    for (Index i = 0; i < count; ++i) {
        table(i, 0) = steps[0] * (table(i, 0) + ratio[i] * j1[i]) / (1 + ratio[i] * ratio[i]);
    }
    for (Index n = 1; n < table.columns; ++n) {
        const double* __restrict before = &table(0, n - 1);
        double* __restrict now = &table(0, n);
        const double step = steps[n];
        for (Index i = 0; i < count; ++i) {
            const double value = now[i] * step * before[i];
            now[i] = std::abs(value) > 1e-200 ? value : 0;  // subnormal numbers would slow every later sum
        }
    }
}

void upwards(std::span<const double> x, std::span<const double> steps, RealView table) {
    const Lanes factor = twice_inverse(x);
    for (Index i = 0; i < table.rows; ++i) {
        table(i, 0) /= steps[0];
        table(i, 1) /= steps[0] * steps[1];
    }
    for (Index n = 1; n + 1 < table.columns; ++n) {
        const double* __restrict before = &table(0, n - 1);
        const double* __restrict now = &table(0, n);
        double* __restrict next = &table(0, n + 1);
        const double near = static_cast<double>(n) / steps[n + 1];
        const double far = 1 / (steps[n] * steps[n + 1]);
        for (Index i = 0; i < table.rows; ++i) {
            const double value = near * factor[i] * now[i] - far * before[i];
            next[i] = std::abs(value) > 1e-200 ? value : 0;
        }
    }
}

template <class Recurrence>
void in_lanes(Recurrence recurrence, std::span<const double> x, std::span<const double> steps, RealView table) {
    for (Index first = 0; first < table.rows; first += lanes) {
        const Index count = std::min(lanes, table.rows - first);
        recurrence(x.subspan(first, count), steps, table.middle_rows(first, count));
    }
}

}  // namespace

void bessel_downwards(std::span<const double> x, std::span<const double> steps, RealView table) {
    in_lanes(downwards, x, steps, table);
}

void bessel_upwards(std::span<const double> x, std::span<const double> steps, RealView table) {
    in_lanes(upwards, x, steps, table);
}

}  // namespace gemsem::kernels
