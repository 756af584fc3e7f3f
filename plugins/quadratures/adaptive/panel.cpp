#include "panel.hpp"

#include <array>
#include <limits>
#include <stdexcept>
#include <string>

#include "gemsem/gauss.hpp"

namespace gemsem::adaptive {
namespace {

using Series = std::array<double, panel_nodes>;

const GaussRule& rule() {
    static const GaussRule& rule = gauss_rule(panel_nodes);
    return rule;
}

/// j_n(x) for x >= 0. The recurrence is stable upwards while n <= x, and for the ratios downwards beyond.
Series spherical_bessel(double x) {
    Series j{};
    const int turn = x < panel_nodes ? static_cast<int>(x) : panel_nodes - 1;
    j[0] = x > 0 ? std::sin(x) / x : 1;
    if (turn >= 1) j[1] = (j[0] - std::cos(x)) / x;
    for (int n = 2; n <= turn; ++n) j[n] = (2 * n - 1) / x * j[n - 1] - j[n - 2];
    if (turn == panel_nodes - 1) return j;

    double ratio = 0;
    for (int n = 2 * panel_nodes; n > turn; --n) {
        ratio = x / (2 * n + 1 - x * ratio);
        if (n < panel_nodes) j[n] = ratio;
    }
    for (int n = turn + 1; n < panel_nodes; ++n) j[n] *= j[n - 1];
    return j;
}

/// The sum of the moduli of `count` Legendre coefficients of one component.
double coefficient_sum(ConstComplexView values, Index row, int first, int count) {
    double sum = 0;
    for (int n = first; n < first + count; ++n) {
        Complex coefficient = 0;
        for (int l = 0; l < panel_nodes; ++l) coefficient += rule().to_legendre(n, l) * values(row, l);
        sum += std::abs(coefficient);
    }
    return sum;
}

}  // namespace

double node(Interval panel, int l) {
    return panel.middle() + panel.width() / 2 * rule().nodes[l];
}

void filon_weights(Interval panel, double time, std::span<Complex> weights) {
    // The integral of P_n(u) exp(-i z u) over [-1, 1] is 2 (-i)^n j_n(z): real for even n, imaginary for odd.
    Series moments = spherical_bessel(panel.width() / 2 * std::abs(time));
    for (int n = 0; n < panel_nodes; ++n) {
        if (n % 4 >= 2) moments[n] = -moments[n];
        if (n % 2 == 1 && time > 0) moments[n] = -moments[n];
    }
    const Complex factor = std::polar(panel.width(), -panel.middle() * time);
    for (int l = 0; l < panel_nodes / 2; ++l) {
        const std::span<const double> to_legendre = rule().to_legendre.column(l);
        Complex sum = 0;
        for (int n = 0; n < panel_nodes; n += 2) {
            sum += Complex(moments[n] * to_legendre[n], moments[n + 1] * to_legendre[n + 1]);
        }
        weights[l] = factor * sum;
        weights[panel_nodes - 1 - l] = factor * std::conj(sum);
    }
}

Fit fit(Interval panel, ConstComplexView values) {
    Fit result;
    for (Index row = 0; row < values.rows; ++row) {
        double height = 0;
        double variation = 0;
        for (int l = 0; l < panel_nodes; ++l) {
            const double modulus = std::abs(values(row, l));
            if (!std::isfinite(modulus)) {
                throw std::domain_error("the integrand is not finite at omega = " + std::to_string(node(panel, l)));
            }
            height = std::max(height, modulus);
            if (l > 0) variation += std::abs(values(row, l) - values(row, l - 1));
        }
        const double tail = coefficient_sum(values, row, panel_nodes - 2, 2);
        result.height = std::max(result.height, height);
        result.tail = std::max(result.tail, tail);

        // The values are rounded, and so are the nodes, which matters on a steep peak.
        constexpr double epsilon = std::numeric_limits<double>::epsilon();
        if (tail <= epsilon * (50 * height + 4 * variation * panel.high / panel.width())) continue;
        result.is_rounding = false;
        const double last_four = tail + coefficient_sum(values, row, panel_nodes - 4, 2);
        if (last_four > 0.1 * coefficient_sum(values, row, panel_nodes / 2, 4)) {
            result.level_tail = std::max(result.level_tail, tail);
        }
    }
    return result;
}

}  // namespace gemsem::adaptive
