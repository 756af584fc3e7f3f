// In the upper half plane H rises stably with the order, J falls stably, and the Wronskian ties the two together.
// The lower half plane follows by reflection: H^(2)(z) = conj H(conj z) and H = 2J - H^(2).
#include "gemsem/bessel.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "hankel.hpp"

namespace gemsem {
namespace {

constexpr int exponent_step = 200;
constexpr double large = 0x1p200;

double size_of(Complex value) {
    return std::abs(value.real()) + std::abs(value.imag());
}

/// 2n / z. Rounding 1/z once would shift every order the same way, by up to 1e-13 in all; the second part undoes that.
class RecurrenceFactor {
public:
    explicit RecurrenceFactor(Complex z) {
        const long double x = z.real();
        const long double y = z.imag();
        const long double real = 2 * x / (x * x + y * y);
        const long double imag = -2 * y / (x * x + y * y);
        high_ = {leading_bits(real), leading_bits(imag)};
        low_ = {static_cast<double>(real - high_.real()), static_cast<double>(imag - high_.imag())};
    }

    Complex operator()(double n) const { return n * high_ + n * low_; }

private:
    /// Few enough bits that the product with an order is exact.
    static double leading_bits(long double value) {
        const auto rounded = static_cast<double>(value);
        const double spread = rounded * (0x1p24 + 1);
        const volatile double excess = spread - rounded;  // volatile: a fused multiply-add would undo the split
        return spread - excess;
    }

    Complex high_, low_;
};

}  // namespace

void BesselSequence::compute(Complex z, int order) {
    if (!(std::abs(z.real()) + std::abs(z.imag()) < 1e9)) throw std::domain_error("Bessel argument out of range");
    const bool lower = z.imag() < 0;
    const Complex w = lower ? std::conj(z) : z;
    const RecurrenceFactor factor(w);
    const int top = order + 1;  // one more, for the derivatives
    inverse_ = 1.0 / z;
    terms_.resize(top + 1);

    // H falls as exp(-Im w). Far from the real axis the exponent starts below 0, to take that out.
    constexpr double underflow_height = 500;
    int exponent = 0;
    if (w.imag() > underflow_height) {
        exponent = -exponent_step * static_cast<int>(w.imag() / (exponent_step * std::numbers::ln2));
    }
    auto [before, now] = detail::upper_hankel(w, -exponent * std::numbers::ln2);
    terms_[0] = {.j = 0, .h = before, .h2 = 0, .exponent = exponent};
    for (int n = 1; n <= top; ++n) {
        while (size_of(now) > large && exponent < 1 << 30) {
            now *= 1 / large;
            before *= 1 / large;
            exponent += exponent_step;
        }
        terms_[n].h = now;
        terms_[n].exponent = exponent;
        before = std::exchange(now, factor(n) * now - before);
    }

    // Miller's start: far enough past both the order and the turning point for any seed to be forgotten.
    const double modulus = std::sqrt(std::norm(w));
    const int start = std::max(top + 6, static_cast<int>(modulus)) + static_cast<int>(12 * std::cbrt(modulus)) + 4;
    Complex above = 0;
    Complex j = 1;
    for (int n = start; n > top; --n) {
        above = std::exchange(j, factor(n) * j - above);
        while (size_of(j) > large) {
            j *= 1 / large;
            above *= 1 / large;
        }
    }
    // J_(n+1) H_n - J_n H_(n+1) = 2i / (pi z), with `now` the H of order top + 1.
    const Complex normal = 2.0 * imaginary_unit / (pi * w) / (above * terms_[top].h - j * now);
    j *= normal;
    above *= normal;
    for (int n = top; n >= 0; --n) {
        Term& term = terms_[n];
        Complex other = term.exponent > 0 ? -term.h : 2.0 * j - term.h;  // beside so large an H, J is nothing
        if (term.exponent < 0) other = 2.0 * unscale(j, -2 * std::max(term.exponent, -(1 << 20))) - term.h;
        term = lower ? Term{std::conj(j), std::conj(other), std::conj(term.h), term.exponent}
                     : Term{j, term.h, other, term.exponent};
        if (n == 0) break;
        const int shift = terms_[n - 1].exponent - term.exponent;
        const Complex below = factor(n) * j - above;
        above = unscale(j, shift);
        j = unscale(below, shift);
    }
}

// C_n' = (n / z) C_n - C_(n+1)
Complex BesselSequence::scaled_j_derivative(int n) const {
    return static_cast<double>(n) * inverse_ * scaled_j(n) - unscale(scaled_j(n + 1), exponent(n) - exponent(n + 1));
}

Complex BesselSequence::scaled_h_derivative(int n) const {
    return static_cast<double>(n) * inverse_ * scaled_h(n) - unscale(scaled_h(n + 1), exponent(n + 1) - exponent(n));
}

int negligible_order(double x, double tolerance) {
    if (x <= 0) return 0;
    // Debye's form of J_n(x) past the turning point, an upper bound.
    const auto log_bound = [x](double n) {
        const double root = std::sqrt(n * n - x * x);
        return root - n * std::log((n + root) / x) - std::log(std::max(2 * pi * root, 1.0)) / 2;
    };
    auto order = static_cast<int>(std::ceil(x));
    const double goal = std::log(tolerance);
    while (log_bound(order + 1) > goal) ++order;
    return order;
}

}  // namespace gemsem
