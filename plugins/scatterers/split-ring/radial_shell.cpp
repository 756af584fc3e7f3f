#include "radial_shell.hpp"

#include "gemsem/assert.hpp"
#include "gemsem/kernels.hpp"
#include "gemsem/waves.hpp"

namespace split_ring {
namespace {

/// The largest |lambda^2 - 1|. It keeps lambda^n in range for the thousands of orders beside a tip.
constexpr double widest_shell = 0.05;
/// With |lambda^2 - 1| |x| / 2 <= 1 no terms cancel, and term m is at most 1 / m! of the first: rounding, by this one.
constexpr int most_powers = 19;

double middle_radius(Interval radii) {
    return std::sqrt((radii.low * radii.low + radii.high * radii.high) / 2);
}

/// lambda^2 - 1
double stretch(double rho, double middle) {
    return (rho - middle) * (rho + middle) / (middle * middle);
}

}  // namespace

bool RadialShell::can_hold(Complex z, Interval radii) {
    const double width = stretch(radii.high, middle_radius(radii));
    return is_inside(radii.low, 1) == is_inside(radii.high, 1) && width <= widest_shell &&
           std::norm(width * radii.high * z / 2.0) <= 1;
}

RadialShell::RadialShell(Complex z, const BesselSequence& on_circle, Interval radii, int first_order, int count,
                         double tolerance)
    : inside_(is_inside(radii.low, 1)), middle_(middle_radius(radii)) {
    const Complex x = z * middle_;
    const BesselSequence at_middle(x, first_order + count + most_powers);
    // J_(n+m)(x) or H_(n-m)(x), in the scale that the order n has on the circle.
    const auto shifted = [&](int n, int m) {
        const int order = inside_ ? n + m : std::abs(n - m);
        const int exponent = at_middle.exponent(order) - on_circle.exponent(n);
        if (inside_) return BesselSequence::unscale(at_middle.scaled_j(order), -exponent);
        const double sign = m > n && order % 2 == 1 ? -1 : 1;
        return sign * BesselSequence::unscale(at_middle.scaled_h(order), exponent);
    };

    // The lowest order converges most slowly.
    std::vector<Complex> factors{1.0};
    const double width = stretch(radii.high, middle_);
    const double negligible = tolerance * std::abs(shifted(first_order, 0));
    for (int m = 1; m < most_powers; ++m) {
        const Complex factor = factors.back() * x / (inside_ ? -2.0 * m : 2.0 * m);
        if (std::pow(width, m) * std::abs(factor * shifted(first_order, m)) <= negligible) break;
        factors.push_back(factor);
    }

    coefficients_.reset(std::ssize(factors), 2 * count);
    for (int j = 0; j < count; ++j) {
        const int n = first_order + j;
        const Complex over_slope =
            1.0 / (z * (inside_ ? on_circle.scaled_j_derivative(n) : on_circle.scaled_h_derivative(n)));
        for (int m = 0; m < std::ssize(factors); ++m) {
            const Complex coefficient = factors[m] * (over_slope * shifted(n, m));
            coefficients_(m, 2 * j) = coefficient.real();
            coefficients_(m, 2 * j + 1) = coefficient.imag();
        }
    }
}

void RadialShell::add_factors(std::span<const double> radii, RealMatrix& factors) const {
    const Index count = std::ssize(radii);
    const Index columns = 2 * factors.columns();
    GEMSEM_ASSERT(factors.rows() == 2 * count && columns <= coefficients_.columns());
    RealMatrix powers(count, coefficients_.rows());
    for (Index i = 0; i < count; ++i) {
        const double base = stretch(radii[i], middle_);
        powers(i, 0) = 1;
        for (Index m = 1; m < powers.columns(); ++m) powers(i, m) = base * powers(i, m - 1);
    }
    kernels::add_product(powers, coefficients_.view().middle_columns(0, columns),
                         RealView{factors.values().data(), count, columns, count});
}

}  // namespace split_ring
