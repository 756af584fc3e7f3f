// Each distance has its own interval of the table, so a vector holds the coefficients of several functions at one
// distance. The roots and the logarithms before that, and the sorting of the results after it, have a distance in each
// lane.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "gemsem/detail/wall_kernels.hpp"
#include "vectors.hpp"

namespace gemsem::kernels {
namespace {

using Coefficients = WidestVector;
constexpr Index vector_size = lanes<Coefficients>;

/// Distances are taken so many at a time that the work space stays in the first cache.
constexpr Index batch = 128;
constexpr int green_terms = GreenPolynomials::terms;
/// The real and the imaginary parts of two functions.
constexpr Index parts = 4;

struct Batch {
    std::array<int, batch> intervals;
    std::array<double, batch> variables;
    std::array<double, batch * parts> results;
};

/// A distance past the last interval is moved to its end. Returns whether there was none.
bool find_intervals(std::span<const double> squares, double modulus, Index interval_count, Batch& work) {
    const double last = std::nextafter(static_cast<double>(interval_count), 0.0);
    const Index size = std::ssize(squares);
    Index beyond = 0;
    for (Index i = 0; i < size; ++i) {
        const double position = std::sqrt(squares[i]) * modulus;
        const double kept = position <= last ? position : last;
        beyond += position <= last ? 0 : 1;
        work.intervals[i] = static_cast<int>(kept);
        work.variables[i] = 2 * (kept - work.intervals[i]) - 1;
    }
    return beyond == 0;
}

/// Sums a power series in x whose coefficients are eight numbers each. The result is the first four of the sum plus
/// `factor` times the last four.
template <int Terms>
[[gnu::always_inline]] inline void sum_series(const double* coefficients, double x, double factor, double* result) {
    constexpr Index vectors = 2 * parts / vector_size;
    std::array<Coefficients, vectors> sums;
#pragma GCC unroll 4
    for (Index v = 0; v < vectors; ++v) {
        const auto term = [&](int n) { return load<Coefficients>(coefficients + 2 * parts * n + vector_size * v); };
        // The even and the odd powers are two short chains of dependent operations.
        Coefficients even = term(Terms - 2);
        Coefficients odd = term(Terms - 1);
#pragma GCC unroll 6
        for (int n = Terms - 4; n >= 0; n -= 2) {
            even = even * (x * x) + term(n);
            odd = odd * (x * x) + term(n + 1);
        }
        sums[v] = even + x * odd;
    }
#if defined(__AVX512F__)
    store(__builtin_shufflevector(sums[0], sums[0], 0, 1, 2, 3) +
              factor * __builtin_shufflevector(sums[0], sums[0], 4, 5, 6, 7),
          result);
#else
    for (Index v = 0; v < vectors / 2; ++v) store(sums[v] + factor * sums[v + vectors / 2], result + vector_size * v);
#endif
}

void sort_parts(const Batch& work, RealView values, RealView slopes) {
    const double* __restrict results = work.results.data();
    double* __restrict value_real = &values(0, 0);
    double* __restrict value_imag = &values(0, 1);
    double* __restrict slope_real = &slopes(0, 0);
    double* __restrict slope_imag = &slopes(0, 1);
#pragma GCC ivdep
    for (Index i = 0; i < values.rows; ++i) {
        value_real[i] = results[parts * i];
        value_imag[i] = results[parts * i + 1];
        slope_real[i] = results[parts * i + 2];
        slope_imag[i] = results[parts * i + 3];
    }
}

}  // namespace

// x = 2^e m with m within a factor sqrt 2 of 1, and log m = 2 artanh((m - 1) / (m + 1)) by its series (DLMF 4.6.4).
void take_logarithms(std::span<double> values) {
    constexpr int mantissa_bits = 52;
    constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
    constexpr auto shift = one - std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
    // An integer that is added to the bits of this number is added to its value.
    constexpr double counter = 0x1p52;
    constexpr int last_power = 21;  // the next term is below rounding
    for (double& value : values) {
        const auto bits = std::bit_cast<std::uint64_t>(value);
        const std::uint64_t biased = (bits + shift) >> mantissa_bits;
        const double exponent =
            std::bit_cast<double>(std::bit_cast<std::uint64_t>(counter) + biased) - (counter + (one >> mantissa_bits));
        const auto mantissa = std::bit_cast<double>(bits - (biased << mantissa_bits) + one);
        const double s = (mantissa - 1) / (mantissa + 1);
        double sum = 2.0 / last_power;
#pragma GCC unroll 10
        for (int n = last_power - 2; n > 0; n -= 2) sum = sum * (s * s) + 2.0 / n;
        value = exponent * std::numbers::ln2 + s * sum;
    }
}

bool split_green(const GreenPolynomials& table, std::span<const double> squares, std::span<const double> log_weights,
                 RealView values, RealView slopes) {
    const ConstRealView split = table.split;
    Batch work;
    bool is_covered = true;
    for (Index first = 0; first < values.rows; first += batch) {
        const Index size = std::min(batch, values.rows - first);
        is_covered = find_intervals(squares.subspan(first, size), table.modulus, split.columns, work) && is_covered;
        for (Index i = 0; i < size; ++i) {
            sum_series<green_terms>(&split(0, work.intervals[i]), work.variables[i], log_weights[first + i],
                                    &work.results[parts * i]);
        }
        sort_parts(work, values.middle_rows(first, size), slopes.middle_rows(first, size));
    }
    return is_covered;
}

bool plain_green(const GreenPolynomials& table, std::span<const double> squares, RealView values, RealView slopes) {
    const auto [split, plain, modulus, plain_start] = table;
    Batch work;
    std::array<double, batch> logarithms;
    bool is_covered = true;
    for (Index first = 0; first < values.rows; first += batch) {
        const Index size = std::min(batch, values.rows - first);
        const std::span<const double> some = squares.subspan(first, size);
        is_covered = find_intervals(some, modulus, plain_start + plain.columns, work) && is_covered;
        int lowest = work.intervals[0];
        for (Index i = 0; i < size; ++i) lowest = std::min(lowest, work.intervals[i]);
        if (lowest < plain_start) {
            std::ranges::copy(some, logarithms.begin());
            take_logarithms({logarithms.data(), some.size()});
        }
        for (Index i = 0; i < size; ++i) {
            const Index interval = work.intervals[i];
            const double u = work.variables[i];
            double* result = &work.results[parts * i];
            if (interval < plain_start) {
                sum_series<green_terms>(&split(0, interval), u, logarithms[i] / 2, result);
            } else {
                // Two successive coefficients are one of a series in u^2.
                sum_series<green_terms / 2>(&plain(0, interval - plain_start), u * u, u, result);
            }
        }
        sort_parts(work, values.middle_rows(first, size), slopes.middle_rows(first, size));
        if (lowest >= plain_start) continue;
        double* slope_real = &slopes(first, 0);
        for (Index i = 0; i < size; ++i) {
            const double pole = 1 / (2 * pi * some[i]);
            slope_real[i] -= work.intervals[i] < plain_start ? pole : 0;
        }
    }
    return is_covered;
}

}  // namespace gemsem::kernels
