#include "close_weights.hpp"

#include <algorithm>

#include "gemsem/linalg.hpp"

namespace curve {
namespace {

double squared_modulus(Complex z) {
    return z.real() * z.real() + z.imag() * z.imag();
}

/// The sign that makes |q| <= 1. On the wall itself the side decides.
double sense(Complex root, Side side) {
    if (std::abs(root.imag()) < 1e-10) return side == Side::inside ? 1 : -1;
    return root.imag() > 0 ? 1 : -1;
}

/// |(z - x) / (1 - q)|^2 and z' / (z - x) - i sense q / (1 - q) at the parameter s, by series in e = s - s0, for a root
/// so close that the plain forms cancel.
std::pair<double, Complex> smooth_limit(const Series& series, double s, Complex e, double sign) {
    const Index modes = std::ssize(series) / 2;
    Complex speed = 0;
    Complex bend = 0;  // (z' - (z - x) / e) / e
    for (Index m = -modes; m <= modes; ++m) {
        const Complex rate(0, static_cast<double>(m));
        const Complex term = series[m + modes] * std::polar(1.0, m * s) * rate;
        Complex factor = 1;
        for (int j = 10; j > 2; --j) factor = 1.0 - factor * rate * e / static_cast<double>(j);
        speed += term;
        bend += term * rate * factor / 2.0;
    }
    const Complex chord = speed - e * bend;
    const Complex excess = Complex(0, sign / 2) + e * (1.0 / 12 + e * e * (1.0 / 720 + e * e / 30240.0));
    return {squared_modulus(chord * (1.0 + e * (Complex(0, sign) - excess))), bend / chord + excess};
}

}  // namespace

CloseWeights::CloseWeights(const Boundary& boundary, double tolerance)
    : boundary_(boundary),
      strip_(1.6 * (2 - std::log(tolerance)) / boundary.size()),
      harmonics_(boundary.size(), boundary.size() - 1) {
    const Index count = boundary.size();
    for (Index j = 0; j < count; ++j) turns_.push_back(std::polar(1.0, j * boundary.step()));
    for (Index m = 1; m <= count / 2; ++m) {
        for (Index j = 0; j < count; ++j) {
            harmonics_(j, 2 * m - 2) = turns_[m * j % count].real();
            harmonics_(j, 2 * m - 1) = turns_[m * j % count].imag();
        }
    }
}

std::vector<Complex> CloseWeights::close_roots(Point target) const {
    const Index count = boundary_.size();
    const auto squared_distance = [&](Index j) {
        const Point d = target - boundary_.point(j);
        return dot(d, d);
    };
    std::vector<Complex> roots;
    for (Index j = 0; j < count; ++j) {
        const double here = squared_distance(j);
        if (here > 4 * strip_ * strip_ * dot(boundary_.normal(j), boundary_.normal(j))) continue;
        if (here > squared_distance((j + 1) % count) || here > squared_distance((j + count - 1) % count)) continue;
        Complex s = j * boundary_.step();
        for (int step = 0; step < 20 && std::abs(s.imag()) < 3 * strip_; ++step) {
            const auto [z, first, second] = evaluate(boundary_.series(), s);
            const Complex change = (z - to_complex(target)) / first;
            s -= change;
            if (!(squared_modulus(change) < 1e-20)) continue;
            const auto same = [&](Complex other) { return std::abs(std::sin((other - s) / 2.0)) < 1e-7; };
            if (std::abs(s.imag()) < strip_ && std::ranges::none_of(roots, same)) roots.push_back(s);
            break;
        }
    }
    return roots;
}

void CloseWeights::smooth_parts(const Target& target, std::span<const Complex> roots, std::span<double> logarithm,
                                std::span<double> double_layer) const {
    const Index count = boundary_.size();
    const double h = boundary_.step();
    std::vector<Complex> phases;
    std::vector<Index> nearest;  // the node that a root all but meets, or -1
    for (const Complex root : roots) {
        phases.push_back(std::exp(Complex(0, sense(root, target.side)) * root));
        const Index j = std::lround(root.real() / h);
        const bool meets = std::abs(j * h - root) * std::ssize(boundary_.series()) < std::min(0.1, h);
        nearest.push_back(meets ? (j % count + count) % count : -1);
    }
    for (Index j = 0; j < count; ++j) {
        const Point d = target.point - boundary_.point(j);
        double square = dot(d, d);
        double flux = square > 0 ? dot(d, boundary_.normal(j)) / square : 0;
        const auto met = static_cast<std::size_t>(std::ranges::find(nearest, j) - nearest.begin());
        if (met < roots.size()) {
            const Complex e(std::remainder(j * h - roots[met].real(), 2 * pi), -roots[met].imag());
            const auto limit = smooth_limit(boundary_.series(), j * h, e, sense(roots[met], target.side));
            square = limit.first;
            flux = -limit.second.imag();
        }
        for (std::size_t r = 0; r < roots.size(); ++r) {
            if (r == met) continue;
            const double sign = sense(roots[r], target.side);
            const Complex gap = 1.0 - phases[r] * (sign > 0 ? std::conj(turns_[j]) : turns_[j]);
            const double inverse = 1 / squared_modulus(gap);
            square *= inverse;
            flux += sign * (gap.real() * inverse - 1);
        }
        logarithm[j] = h * std::log(square) / 2;
        double_layer[j] = h * flux / (2 * pi);
    }
}

TargetWeights CloseWeights::operator()(std::span<const Target> targets) const {
    const Index count = boundary_.size();
    const double h = boundary_.step();
    TargetWeights weights{RealMatrix(count, std::ssize(targets)), RealMatrix(count, std::ssize(targets))};
    TargetWeights series{RealMatrix(count - 1, std::ssize(targets)), RealMatrix(count - 1, std::ssize(targets))};
    for (Index t = 0; t < std::ssize(targets); ++t) {
        const std::vector<Complex> roots = close_roots(targets[t].point);
        smooth_parts(targets[t], roots, weights.logarithm.column(t), weights.double_layer.column(t));
        for (const Complex root : roots) {
            const double sign = sense(root, targets[t].side);
            const Complex phase = std::exp(Complex(0, sign) * root);
            Complex power = 1;
            for (Index m = 1; m <= count / 2; ++m) {
                power *= phase;
                // Re q^m = Re(power) cos ms + sign Im(power) sin ms
                for (const auto& [row, part] : {std::pair{2 * m - 2, power.real()}, {2 * m - 1, sign * power.imag()}}) {
                    series.logarithm(row, t) -= h * part / m;
                    series.double_layer(row, t) -= h * sign * part / (2 * pi);
                }
            }
        }
    }
    kernels::add_product(harmonics_, series.logarithm, weights.logarithm);
    kernels::add_product(harmonics_, series.double_layer, weights.double_layer);
    return weights;
}

}  // namespace curve
