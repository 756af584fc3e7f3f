// Orders 0 and 1, from which the recurrences start.
#include "hankel.hpp"

#include "gemsem/bessel.hpp"
#include "gemsem/polynomial.hpp"

namespace gemsem {
namespace {

constexpr double series_limit = 2;
constexpr double asymptotic_limit = 20;

/// The ascending series, DLMF 10.2.2 and 10.8.1, as J_0, J_1, Y_0, Y_1.
template <class T>
std::array<T, 4> ascending(T z) {
    const T square = -z * z / 4.0;
    T term = 1;  // (-z^2/4)^m / m!^2
    std::array<T, 4> sum{};
    double harmonic = 0;
#pragma GCC unroll 14
    for (int m = 0; m < 14; ++m) {
        const double next = 1.0 / (m + 1);
        sum[0] += term;
        sum[1] += term * next;
        sum[2] += term * harmonic;
        sum[3] += term * (next * (2 * harmonic + next));
        harmonic += next;
        term *= square * (next * next);
    }
    const T logarithm = std::log(z / 2.0) + std::numbers::egamma;
    const T j1 = z / 2.0 * sum[1];
    return {sum[0], j1, 2 / pi * (logarithm * sum[0] - sum[2]), 2 / pi * (logarithm * j1 - 1.0 / z - z / 4.0 * sum[3])};
}

/// H_n(z) over its leading term, from Hankel's integral of exp(-s^2) s^2n (1 + i s^2 / 2z)^(n - 1/2) on the real line.
/// The integrand is analytic for |Im s| < sqrt|z|, so the trapezoidal rule converges exponentially.
std::array<Complex, 2> envelope_by_integral(Complex z) {
    constexpr double step = 0.22;
    static const auto gaussian = [] {
        std::array<double, 30> values{};
        for (int i = 0; i < 30; ++i) values[i] = std::exp(-i * step * i * step);
        return values;
    }();
    const Complex factor = imaginary_unit / (2.0 * z);
    std::array<Complex, 2> sum{0.5, 0.0};
    for (int i = 1; i <= 29; ++i) {
        const double square = i * step * i * step;
        const Complex w = 1.0 + square * factor;  // Re w >= 1, so its root needs no care
        const double modulus = std::sqrt(w.real() * w.real() + w.imag() * w.imag());
        const double real = std::sqrt((modulus + w.real()) / 2);
        const Complex root{real, w.imag() / (2 * real)};
        sum[0] += gaussian[i] / modulus * std::conj(root);
        sum[1] += 2 * gaussian[i] * square * root;
    }
    return {2 * step * std::numbers::inv_sqrtpi * sum[0], 2 * step * std::numbers::inv_sqrtpi * sum[1]};
}

/// The same by the asymptotic series, DLMF 10.17.5.
std::array<Complex, 2> envelope_by_series(Complex z) {
    const Complex factor = imaginary_unit / (8.0 * z);
    std::array<Complex, 2> term{1.0, 1.0};
    std::array<Complex, 2> sum = term;
    for (int m = 1; m < 40 && std::abs(term[1].real()) + std::abs(term[1].imag()) > 2e-17; ++m) {
        const double odd = (2 * m - 1) * (2 * m - 1);
        const Complex step = factor * (1.0 / m);
        sum[0] += term[0] *= -odd * step;
        sum[1] += term[1] *= (4 - odd) * step;
    }
    return sum;
}

/// Polynomials for H_0 and H_1 on each unit interval of the real axis past the ascending series.
class RealTable {
public:
    static constexpr int intervals = 254;

    RealTable() {
        std::array<double, terms> nodes{};
        for (int i = 0; i < terms; ++i) nodes[i] = std::cos(pi * (i + 0.5) / terms);
        for (int interval = 0; interval < intervals; ++interval) {
            auto& powers = powers_[interval];
            for (int i = 0; i < terms; ++i) {
                powers[i] = detail::upper_hankel(series_limit + interval + (1 + nodes[i]) / 2);
            }
            values_to_powers(nodes, powers);
        }
    }

    std::array<Complex, 2> operator()(double x) const {
        const auto interval = static_cast<int>(x - series_limit);
        return evaluate_powers(powers_[interval], 2 * (x - series_limit - interval) - 1);
    }

private:
    static constexpr int terms = 14;

    std::array<std::array<std::array<Complex, 2>, terms>, intervals> powers_{};
};

}  // namespace

std::array<Complex, 2> detail::upper_hankel(Complex z, double lift) {
    const double size = std::abs(z);
    if (size <= series_limit) {
        const auto [j0, j1, y0, y1] = ascending(z);
        return {j0 + imaginary_unit * y0, j1 + imaginary_unit * y1};
    }
    const auto envelope = size < asymptotic_limit ? envelope_by_integral(z) : envelope_by_series(z);
    const Complex leading = Complex(1, -1) * std::exp(imaginary_unit * z + lift) / std::sqrt(pi * z);
    return {leading * envelope[0], -imaginary_unit * leading * envelope[1]};
}

LowOrders low_orders(double x) {
    if (x <= series_limit) {
        const auto [j0, j1, y0, y1] = ascending(x);
        return {j0, j1, {j0, y0}, {j1, y1}};
    }
    static const RealTable table;
    const auto h = x < series_limit + RealTable::intervals ? table(x) : detail::upper_hankel(x);
    return {h[0].real(), h[1].real(), h[0], h[1]};
}

LowOrders low_orders(Complex z) {
    if (z.imag() == 0 && z.real() > 0) return low_orders(z.real());
    thread_local BesselSequence sequence;
    sequence.compute(z, 1);
    return {sequence.j(0), sequence.j(1), sequence.h(0), sequence.h(1)};
}

}  // namespace gemsem
