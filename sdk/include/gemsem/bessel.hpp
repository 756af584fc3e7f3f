// Bessel and Hankel functions of all orders 0..N at one complex argument z != 0, on the principal branch.
// The error is below 1e-13 of the function's local size for N <= 300, 1e-10 <= |z| <= 500 and Im z >= -5.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

/// J_0, J_1 and the Hankel functions of the first kind H_0, H_1.
struct LowOrders {
    Complex j0, j1, h0, h1;
};
LowOrders low_orders(Complex z);
/// The same for x > 0, some twenty times faster.
LowOrders low_orders(double x);

/// The scaled forms take out a power of two, e_n, and so stay finite at any order for -300 < Im z <= 500:
/// J_n = scaled_j(n) 2^-e_n and H_n = scaled_h(n) 2^e_n. A product J_n H_n needs no exponent.
/// Farther from the real axis, J and the Hankel function that decays there still do.
class BesselSequence {
public:
    BesselSequence() = default;
    BesselSequence(Complex z, int order) { compute(z, order); }
    /// Reuses the memory.
    void compute(Complex z, int order);

    Complex j(int n) const { return unscale(scaled_j(n), -exponent(n)); }
    Complex h(int n) const { return unscale(scaled_h(n), exponent(n)); }
    Complex j_derivative(int n) const { return unscale(scaled_j_derivative(n), -exponent(n)); }
    Complex h_derivative(int n) const { return unscale(scaled_h_derivative(n), exponent(n)); }

    int exponent(int n) const { return terms_[n].exponent; }
    Complex scaled_j(int n) const { return terms_[n].j; }
    Complex scaled_h(int n) const { return terms_[n].h; }
    /// The Hankel function of the second kind, scaled like the first.
    Complex scaled_h2(int n) const { return terms_[n].h2; }
    Complex scaled_j_derivative(int n) const;
    Complex scaled_h_derivative(int n) const;

    /// value 2^exponent
    static Complex unscale(Complex value, int exponent) {
        if (std::abs(exponent) < 1000) return value * std::bit_cast<double>(std::int64_t{1023 + exponent} << 52);
        if (exponent < -2100) return 0;
        return {std::ldexp(value.real(), exponent), std::ldexp(value.imag(), exponent)};
    }

private:
    struct Term {
        Complex j, h, h2;
        int exponent = 0;
    };

    Complex inverse_;
    std::vector<Term> terms_;
};

/// The least order N >= x with |J_n(x)| < tolerance for all n > N.
int negligible_order(double x, double tolerance);

}  // namespace gemsem
