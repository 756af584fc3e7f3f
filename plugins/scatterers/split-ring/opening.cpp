#include "opening.hpp"

#include <array>
#include <stdexcept>
#include <vector>

#include "gemsem/linalg.hpp"
#include "interleaved.hpp"

namespace split_ring {
namespace {

constexpr int series_terms = 16;  // the series is used for n > 3 z, where its terms fall by 9 each
constexpr Index longest_sum = 200'000;
/// The sums of KernelTail would take minutes with more.
constexpr double most_functions = 3000;

/// The logarithm of the rate at which Chebyshev series on the opening converge. Its tips also face each other across
/// the wall, and a short wall brings that singularity close.
double convergence_rate(double alpha) {
    return std::acosh(2 * pi / alpha - 1);
}

/// (-1)^((p - q) / 2), or 0 between an even and an odd function.
double parity_sign(Index q, Index p) {
    if ((p + q) % 2 != 0) return 0;
    return (p - q) % 4 == 0 ? 1 : -1;
}

/// The sum over n != 0 of J_q(n alpha) J_p(n alpha) / |n|, from sum exp(in t) / |n| = -2 log|2 sin(t / 2)|.
/// log|s - s'| is diagonal in Chebyshev polynomials, and the smooth rest takes Gauss-Chebyshev quadrature.
RealMatrix static_kernel(double alpha, Index functions) {
    const Index nodes = functions + static_cast<Index>(std::min(20 / convergence_rate(alpha), 1000.0)) + 2;
    RealMatrix chebyshev(nodes, functions);
    std::vector<double> s(nodes);
    for (Index i = 0; i < nodes; ++i) {
        s[i] = std::cos(pi * (i + 0.5) / nodes);
        for (Index p = 0; p < functions; ++p) chebyshev(i, p) = std::cos(pi * p * (i + 0.5) / nodes) / nodes;
    }
    RealMatrix rest(nodes, nodes);
    for (Index j = 0; j < nodes; ++j) {
        for (Index i = 0; i < j; ++i) {
            const double half = alpha * (s[i] - s[j]) / 2;
            rest(i, j) = rest(j, i) = -2 * std::log(std::sin(half) / half);
        }
    }
    RealMatrix kernel = product(chebyshev, product(rest, chebyshev), Form::transposed);
    for (Index p = 0; p < functions; ++p) {
        for (Index q = 0; q < functions; ++q) kernel(q, p) *= parity_sign(q, p);
        kernel(p, p) += p == 0 ? 2 * std::log(2 / alpha) : 1.0 / p;
    }
    return kernel;
}

/// The terms of (i n / pi) / (z^2 J_n' H_n') as a power series in z^2, from that of P = J_n H_n (DLMF 10.8.3) and
/// z^2 J_n' H_n' = (z d/dz)^2 P / 2 + (z^2 - n^2) P.
std::array<double, series_terms> reciprocal_series(double n, double z, int terms) {
    std::array<double, series_terms> series{1};
    std::array<double, series_terms> reciprocal{1};
    double product_term = 1;
    for (int m = 1; m < terms; ++m) {
        const double before = product_term * z * z;
        product_term = before * (2 * m - 1) / (2 * m * (n * n - m * m));
        series[m] = ((n * n - 2 * m * m) * product_term - before) / (n * n);
        for (int j = 1; j <= m; ++j) reciprocal[m] -= series[j] * reciprocal[m - j];
    }
    return reciprocal;
}

/// sum += coefficients^T diag(weight) coefficients
template <class Weight>
void add_weighted_square(RealView sum, ConstRealView coefficients, Weight weight) {
    RealMatrix weighted(coefficients);
    std::vector<double> weights(coefficients.rows);
    for (Index i = 0; i < coefficients.rows; ++i) weights[i] = weight(i);
    for (Index p = 0; p < weighted.columns(); ++p) {
        for (Index i = 0; i < weighted.rows(); ++i) weighted(i, p) *= weights[i];
    }
    kernels::add_product(coefficients, weighted, sum, Form::transposed);
}

}  // namespace

RealMatrix fourier_coefficients(double alpha, Index first, Index count, Index functions) {
    RealMatrix table(count, functions);
    std::vector<double> x(count);
    Index small = 0;  // below the turning point J must be found downwards
    for (Index i = 0; i < count; ++i) {
        x[i] = (first + i) * alpha;
        if (x[i] < functions) small = i + 1;
        const LowOrders low = x[i] > 0 ? low_orders(x[i]) : LowOrders{1, 0, 0, 0};
        table(i, 0) = low.j0.real();
        table(i, 1) = low.j1.real();
    }
    const std::vector<double> unscaled(functions, 1.0);
    kernels::bessel_downwards(std::span(x).first(small), unscaled, table.view().middle_rows(0, small));
    kernels::bessel_upwards(std::span(x).subspan(small), unscaled, table.view().middle_rows(small, count - small));
    return table;
}

Index function_count(double alpha, double z, int order, double tolerance) {
    const double waves = std::max<double>(negligible_order(z * alpha, tolerance), alpha * order);
    const double count = waves + 2 - 0.75 * std::log(tolerance) / convergence_rate(alpha);
    if (count > most_functions) throw std::runtime_error("the ring's opening is too many wavelengths wide");
    return static_cast<Index>(std::ceil(count));
}

KernelTail::KernelTail(double alpha, Index functions, int order, double largest_z)
    : order_(order),
      exact_order_(std::max(order + 1, static_cast<int>(3 * largest_z) + 2 * series_terms)),
      largest_z_(largest_z),
      exact_(fourier_coefficients(alpha, order + 1, exact_order_ - order, functions)) {
    const RealMatrix all_orders = static_kernel(alpha, functions);
    const RealMatrix to_exact_order = fourier_coefficients(alpha, 1, exact_order_, functions);
    for (const int parity : parities) {
        const Index size = count_of_parity(functions, parity);
        moments_[parity].reset(size * size, series_terms);
        const RealView first = moment(parity, 0);
        for (Index j = 0; j < size; ++j) {
            for (Index i = 0; i < size; ++i) first(i, j) = all_orders(2 * i + parity, 2 * j + parity);
        }
        add_weighted_square(first, columns_of_parity(to_exact_order, parity), [](Index i) { return -2.0 / (i + 1); });
    }

    const double wanted = std::max({3000.0, 150 * largest_z, 200 / std::min(alpha, pi - alpha)});
    const auto last = static_cast<Index>(std::min<double>(wanted, longest_sum));
    for (Index first = exact_order_ + 1; first <= last; first *= 2) {
        add_series(alpha, first, std::min(first, last - first + 1));
    }
    // Beyond, J_q J_p averages to +-1 / (pi n alpha), and the z^2 term to 1 / (2 n^3).
    if (last * alpha < 100) return;
    const double beyond = largest_z * largest_z / (3 * pi * alpha * std::pow(last + 0.5, 3));
    for (Index p = 0; p < functions; ++p) {
        const RealView second = moment(static_cast<int>(p % 2), 1);
        for (Index q = p % 2; q < functions; q += 2) second(q / 2, p / 2) += parity_sign(q, p) * beyond;
    }
}

RealView KernelTail::moment(int parity, int m) {
    const Index size = count_of_parity(exact_.columns(), parity);
    return {moments_[parity].column(m).data(), size, size, size};
}

void KernelTail::add_series(double alpha, Index first, Index count) {
    const RealMatrix coefficients = fourier_coefficients(alpha, first, count, exact_.columns());
    const int terms = std::clamp(static_cast<int>(17 / std::log(first / largest_z_)) + 1, 2, series_terms);
    std::vector<std::array<double, series_terms>> series(count);
    for (Index i = 0; i < count; ++i) series[i] = reciprocal_series(static_cast<double>(first + i), largest_z_, terms);
    for (int m = 1; m < terms; ++m) {
        const auto weight = [&](Index i) { return 2 * series[i][m] / (first + i); };
        for (const int parity : parities) {
            add_weighted_square(moment(parity, m), columns_of_parity(coefficients, parity), weight);
        }
    }
}

void KernelTail::add_to(ComplexView kernel, int parity, Complex z, const Waves& waves) const {
    const ConstRealView exact = columns_of_parity(exact_, parity);
    const Index size = exact.columns;
    ComplexMatrix weighted(size, exact.rows);
    for (int n = order_ + 1; n <= exact_order_; ++n) {
        const Complex weight = 2.0 / (waves.arriving_slope(n) * waves.outgoing_slope(n));
        for (Index j = 0; j < size; ++j) weighted(j, n - order_ - 1) = weight * exact(n - order_ - 1, j);
    }
    add_mixed_product(weighted, exact, kernel);

    RealMatrix powers(series_terms, 2);
    Complex power(0, -pi);
    for (int m = 0; m < series_terms; ++m) {
        powers(m, 0) = power.real();
        powers(m, 1) = power.imag();
        power *= z * z / (largest_z_ * largest_z_);
    }
    const RealMatrix series = product(moments_[parity], powers);
    for (Index j = 0; j < size; ++j) {
        for (Index i = 0; i < size; ++i) kernel(i, j) += Complex(series(i + j * size, 0), series(i + j * size, 1));
    }
}

}  // namespace split_ring
