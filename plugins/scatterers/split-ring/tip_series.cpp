#include "tip_series.hpp"

#include <utility>

#include "gemsem/gauss.hpp"
#include "gemsem/waves.hpp"

namespace split_ring {
namespace {

constexpr int tip_rule_nodes = 16;
/// A panel of that rule holds this many radians of cos(p tau) to rounding.
constexpr double tip_panel_phase = 8;
/// The singularity is a logarithm, so a panel this short adds only rounding.
constexpr double shortest_tip_panel = 1e-12;
/// 1 - q exp(i turn) is not known better than this.
constexpr double least_gap = 1e-16;

}  // namespace

TipSeries::TipSeries(Complex z, Point point) : theta_(angle(point)), depth_(std::abs(std::log(length(point)))) {
    const bool inside = is_inside(length(point), 1);
    const Complex a = z * z * std::abs(1 - dot(point, point)) / 4.0;
    const Complex b = (z * z + a * a) / 2.0 + (inside ? 0.0 : 2.0 * a);
    const double sign = inside ? 1 : -1;
    factors_ = {sign, sign * a, sign * b};
}

Complex TipSeries::term(int n) const {
    return std::exp(-depth_ * n) / n * (factors_[0] + (factors_[1] + factors_[2] / (n + 2.0)) / (n + 1.0));
}

// The sum over n != 0 of term(|n|) exp(in turn).
Complex TipSeries::kernel(double turn) const {
    const Complex zeta = std::polar(std::exp(-depth_), turn);
    const Complex gap = std::abs(1.0 - zeta) < least_gap ? least_gap : 1.0 - zeta;
    const Complex logarithm = std::log(gap);
    const Complex ratio = gap / zeta;
    const Complex second = 1.0 + ratio * logarithm;
    const Complex third = 0.25 - ratio * second / 2.0;
    return 2.0 * (-factors_[0] * logarithm.real() + factors_[1] * second.real() + factors_[2] * third.real());
}

// J_p(n alpha) is i^-p / pi times the integral of cos(p tau) exp(in alpha cos tau) over 0 < tau < pi.
std::vector<Complex> TipSeries::sums(double alpha, Index functions) const {
    // The kernel is singular where theta + alpha cos(tau) is a whole turn.
    const double turned = theta_ - std::copysign(2 * pi, theta_);
    const std::array singular{std::acos(Complex(-theta_, depth_) / alpha), std::acos(Complex(-turned, depth_) / alpha)};
    const GaussRule& rule = gauss_rule(tip_rule_nodes);
    std::vector<Complex> result(functions);
    for (std::vector<Interval> panels{{0, pi}}; !panels.empty();) {
        const Interval panel = panels.back();
        panels.pop_back();
        const double distance =
            std::min(std::abs(singular[0] - panel.middle()), std::abs(singular[1] - panel.middle()));
        if (panel.width() > std::max(shortest_tip_panel, std::min(distance, tip_panel_phase / functions))) {
            panels.push_back({panel.low, panel.middle()});
            panels.push_back({panel.middle(), panel.high});
            continue;
        }
        for (int j = 0; j < tip_rule_nodes; ++j) {
            const double s = std::cos(panel.middle() + panel.width() / 2 * rule.nodes[j]);
            const Complex value = kernel(theta_ + alpha * s) * (rule.weights[j] * panel.width() / (2 * pi));
            double chebyshev = 1;
            double before = s;
            for (Complex& sum : result) {
                sum += value * chebyshev;
                before = std::exchange(chebyshev, 2 * s * chebyshev - before);
            }
        }
    }
    Complex power = 1;
    for (Complex& sum : result) {
        sum *= power;
        power *= -imaginary_unit;
    }
    return result;
}

}  // namespace split_ring
