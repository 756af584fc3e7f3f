#include "cluster/cylinder_functions.hpp"

#include <algorithm>

#include "gemsem/assert.hpp"
#include "gemsem/bessel.hpp"
#include "gemsem/detail/vector_clones.hpp"

namespace gemsem {
namespace {

constexpr Index table_lanes = 16;
using TableLanes = std::array<double, table_lanes>;

/// Smaller arguments have the same regular waves to all digits, and their reciprocals would overflow.
constexpr double least_argument = 1e-100;
/// Smaller entries are set to zero, for subnormal numbers would slow every later sum.
constexpr double least_entry = 1e-200;

/// Taylor polynomials of H_0 on square cells in the first quadrant. The cells halve with the distance from the branch
/// point at 0, so each is within 0.09 of that distance from its centre.
class HankelCells {
public:
    static constexpr double least = 0x1p-8;  ///< of max(Re z, Im z)
    static constexpr double most = 16;

    HankelCells() : polynomials_(static_cast<std::size_t>(octaves * side * side)) {
        for (int octave = 0; octave < octaves; ++octave) {
            for (int cell = 0; cell < side * side; ++cell) {
                const int i = cell % side;
                const int j = cell / side;
                if (2 * std::max(i, j) < side) continue;  // those are in the octave below
                polynomials_[octave * side * side + cell] = expand(width(octave) * Complex(i + 0.5, j + 0.5));
            }
        }
    }

    std::array<Complex, 2> operator()(Complex z) const {
        const int octave = std::ilogb(std::max(z.real(), z.imag()) / least);
        const double cell_width = width(octave);
        const auto i = static_cast<int>(z.real() / cell_width);
        const auto j = static_cast<int>(z.imag() / cell_width);
        const Polynomial& polynomial = polynomials_[(octave * side + j) * side + i];
        const Complex t = z - cell_width * Complex(i + 0.5, j + 0.5);
        Complex value = polynomial.back();
        Complex slope = 0;
        for (int n = terms - 2; n >= 0; --n) {
            slope = slope * t + value;
            value = value * t + polynomial[n];
        }
        return {value, -slope};
    }

private:
    static constexpr int octaves = 12;
    static constexpr int side = 16;  ///< cells along an octave's square
    static constexpr int terms = 17;
    using Polynomial = std::array<Complex, terms>;

    static double width(int octave) { return 2 * least / side * (1 << octave); }

    /// From Bessel's equation, z y'' + y' + z y = 0.
    static Polynomial expand(Complex centre) {
        const LowOrders low = low_orders(centre);
        const Complex inverse = 1.0 / centre;
        Polynomial a{low.h0, -low.h1};
        for (int n = 0; n + 2 < terms; ++n) {
            const Complex rest = (n + 1.0) * (n + 1.0) * a[n + 1] + (n > 0 ? a[n - 1] : 0.0);
            a[n + 2] = -(rest * inverse + a[n]) / ((n + 1.0) * (n + 2.0));
        }
        return a;
    }

    std::vector<Polynomial> polynomials_;
};

/// Hankel's expansion (DLMF 10.17.5), for |z| >= 16 in the first quadrant.
std::array<Complex, 2> hankel_asymptotic(Complex z) {
    constexpr int most_terms = 28;  // the terms are least, at 4e-15, near 2 |z|
    static constexpr auto coefficients = [] {
        std::array<std::array<double, 2>, most_terms> a{{{1, 1}}};
        for (int m = 1; m < most_terms; ++m) {
            const double odd_square = (2 * m - 1) * (2 * m - 1);
            a[m] = {-a[m - 1][0] * odd_square / (8 * m), a[m - 1][1] * (4 - odd_square) / (8 * m)};
        }
        return a;
    }();
    const double square = z.real() * z.real() + z.imag() * z.imag();
    const double modulus = std::sqrt(square);
    const Complex variable(z.imag() / square, z.real() / square);  // i / z
    const int terms = modulus < 2 * HankelCells::most ? most_terms : most_terms / 2;
    std::array<Complex, 2> sums{};
    for (int m = terms - 1; m >= 0; --m) {
        sums = {sums[0] * variable + coefficients[m][0], sums[1] * variable + coefficients[m][1]};
    }
    const double root_real = std::sqrt((modulus + z.real()) / 2);
    const Complex inverse_root = Complex(root_real, -z.imag() / (2 * root_real)) / modulus;
    const Complex leading =
        Complex(1, -1) * inverse_root * std::polar(std::exp(-z.imag()) * std::numbers::inv_sqrtpi, z.real());
    return {leading * sums[0], -imaginary_unit * leading * sums[1]};
}

double flushed(double value) {
    return std::abs(value) > least_entry ? value : 0;
}

/// 2 / z is `twice_inverse_k` times `inverse_radii`. Columns 0 and 1 are given.
GEMSEM_VECTOR_CLONES void recur_upwards(Complex twice_inverse_k, const TableLanes& inverse_radii,
                                        std::span<const double> steps, SplitTable table) {
    for (Index n = 1; n + 1 < table.real.columns; ++n) {
        const double a = static_cast<double>(n) / steps[n + 1] * twice_inverse_k.real();
        const double b = static_cast<double>(n) / steps[n + 1] * twice_inverse_k.imag();
        const double c = 1 / (steps[n] * steps[n + 1]);
        double* x = &table.real(0, n);
        double* y = &table.imag(0, n);
        const Index x_stride = table.real.stride;
        const Index y_stride = table.imag.stride;
        const Index rows = table.real.rows;
#pragma omp simd
        for (Index i = 0; i < rows; ++i) {
            x[i + x_stride] = flushed(inverse_radii[i] * (a * x[i] - b * y[i]) - c * x[i - x_stride]);
            y[i + y_stride] = flushed(inverse_radii[i] * (a * y[i] + b * x[i]) - c * y[i - y_stride]);
        }
    }
}

/// Column n >= 1 gets J_n / J_(n-1), by the continued fraction from the order `start`.
GEMSEM_VECTOR_CLONES void recur_ratios(Complex twice_inverse_k, const TableLanes& inverse_radii, Index start,
                                       SplitTable table) {
    TableLanes x{};
    TableLanes y{};
    for (Index n = start; n >= 1; --n) {
        const double a = static_cast<double>(n) * twice_inverse_k.real();
        const double b = static_cast<double>(n) * twice_inverse_k.imag();
#pragma omp simd
        for (Index i = 0; i < table_lanes; ++i) {
            // The small term keeps the ratio finite at an exact zero of J_(n-1).
            const double real = a * inverse_radii[i] - x[i] + least_argument;
            const double imag = b * inverse_radii[i] - y[i];
            const double inverse_square = 1 / (real * real + imag * imag);
            x[i] = real * inverse_square;
            y[i] = -imag * inverse_square;
        }
        if (n >= table.real.columns) continue;
        std::copy_n(x.begin(), table.real.rows, &table.real(0, n));
        std::copy_n(y.begin(), table.real.rows, &table.imag(0, n));
    }
}

/// Multiplies each column by its step and by the finished column before it.
GEMSEM_VECTOR_CLONES void accumulate_ratios(std::span<const double> steps, SplitTable table) {
    for (Index n = 1; n < table.real.columns; ++n) {
        const double* x = &table.real(0, n - 1);
        const double* y = &table.imag(0, n - 1);
        double* u = &table.real(0, n);
        double* v = &table.imag(0, n);
        const double step = steps[n];
        const Index rows = table.real.rows;
#pragma omp simd
        for (Index i = 0; i < rows; ++i) {
            const double real = step * u[i];
            const double imag = step * v[i];
            u[i] = flushed(real * x[i] - imag * y[i]);
            v[i] = flushed(real * y[i] + imag * x[i]);
        }
    }
}

void put(SplitTable table, Index row, Index column, Complex value) {
    table.real(row, column) = value.real();
    table.imag(row, column) = value.imag();
}

/// Calls `fill(inverse_radii, part)` for each group of rows that fills the vector lanes.
template <class Fill>
void for_each_lane_group(Complex k, std::span<const double> radii, std::span<const double> steps, SplitTable table,
                         Fill fill) {
    GEMSEM_ASSERT(table.real.rows == std::ssize(radii) && table.imag.rows == table.real.rows);
    GEMSEM_ASSERT(table.real.columns >= 2 && std::ssize(steps) >= table.real.columns);
    const double least_radius = least_argument / (std::abs(k.real()) + std::abs(k.imag()));
    for (Index first = 0; first < std::ssize(radii); first += table_lanes) {
        const Index count = std::min(table_lanes, std::ssize(radii) - first);
        TableLanes own{};
        TableLanes inverses{};
        for (Index i = 0; i < table_lanes; ++i) {
            own[i] = std::max(radii[first + std::min(i, count - 1)], least_radius);
            inverses[i] = 1 / own[i];
        }
        fill(own, inverses, SplitTable{table.real.middle_rows(first, count), table.imag.middle_rows(first, count)});
    }
}

}  // namespace

std::array<Complex, 2> hankel_pair(Complex z) {
    // The cells and the expansion also hold a little below the real axis, where the sharp resonances are.
    constexpr double lowest_slope = -1.0 / 64;
    const bool is_in_sector = z.real() >= 0 && z.imag() >= lowest_slope * z.real();
    const double size = std::max(z.real(), z.imag());
    if (is_in_sector && size >= HankelCells::most) return hankel_asymptotic(z);
    if (is_in_sector && z.imag() != 0 && size >= HankelCells::least) {
        static const HankelCells cells;
        return cells(z);
    }
    const LowOrders low = low_orders(z);
    return {low.h0, low.h1};
}

std::vector<double> scale_steps(Complex z, int order) {
    const BesselSequence sequence(z, order);
    std::vector<double> steps;
    for (int n = 0; n <= order; ++n) {
        const double modulus = std::abs(sequence.scaled_h2(n));
        steps.push_back(n == 0 ? std::ldexp(modulus, sequence.exponent(0))
                               : std::ldexp(modulus / std::abs(sequence.scaled_h2(n - 1)),
                                            sequence.exponent(n) - sequence.exponent(n - 1)));
    }
    return steps;
}

void tabulate_hankel(Complex k, std::span<const double> radii, std::span<const double> steps, SplitTable table) {
    const Complex twice_inverse_k = 2.0 / k;
    for_each_lane_group(k, radii, steps, table,
                        [&](const TableLanes& own, const TableLanes& inverses, SplitTable part) {
                            for (Index i = 0; i < part.real.rows; ++i) {
                                const auto [h0, h1] = hankel_pair(k * own[i]);
                                put(part, i, 0, h0 / steps[0]);
                                put(part, i, 1, h1 / (steps[0] * steps[1]));
                            }
                            recur_upwards(twice_inverse_k, inverses, steps, part);
                        });
}

void tabulate_bessel(Complex k, std::span<const double> radii, std::span<const double> steps, SplitTable table) {
    GEMSEM_ASSERT(k.imag() >= 0);
    const Complex twice_inverse_k = 2.0 / k;
    const double modulus = std::abs(k);
    for_each_lane_group(
        k, radii, steps, table, [&](const TableLanes& own, const TableLanes& inverses, SplitTable part) {
            // Miller's start: far enough past both the order and the turning point for the seed to be forgotten.
            const double largest = modulus * std::ranges::max(own);
            const Index start = std::max(part.real.columns + 6, static_cast<Index>(largest)) +
                                static_cast<Index>(12 * std::cbrt(largest)) + 4;
            recur_ratios(twice_inverse_k, inverses, start, part);
            for (Index i = 0; i < part.real.rows; ++i) {
                // J_1 H_0 - J_0 H_1 = 2i / (pi z)
                const auto [h0, h1] = hankel_pair(k * own[i]);
                const Complex ratio(part.real(i, 1), part.imag(i, 1));
                put(part, i, 0, imaginary_unit * twice_inverse_k * (steps[0] * inverses[i] / pi) / (ratio * h0 - h1));
            }
            accumulate_ratios(steps, part);
        });
}

}  // namespace gemsem
