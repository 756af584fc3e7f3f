#include "arc_rule.hpp"

#include "gemsem/kernels.hpp"
#include "gemsem/waves.hpp"
#include "interleaved.hpp"

namespace split_ring {
namespace {

/// Below this angle between a node and a singularity, the smooth parts cancel and are taken from their series.
constexpr double series_angle = 0.1;
/// A point on the wall is moved off it by this much, which keeps the moments finite at a tip.
constexpr double least_depth = 1e-16;
/// Closer to the centre than this, the preimage is as good as infinite.
constexpr double least_radius = 1e-30;

/// sqrt(s^2 - 1), on the branch that tends to s.
Complex outer_root(Complex s) {
    return std::sqrt(s - 1.0) * std::sqrt(s + 1.0);
}

}  // namespace

double chebyshev_rate(Complex s) {
    return std::abs(std::log(std::abs(s + outer_root(s))));
}

Complex preimage(double beta, Point point) {
    const double r = std::max(length(point), least_radius);
    const double depth = is_inside(r, 1) ? std::log(r) : std::max(std::log(r), least_depth);
    return Complex(std::atan2(-point.y, -point.x), -depth) / beta;
}

ArcRule::ArcRule(double beta, Index count, double plain_rate)
    : beta_(beta), plain_rate_(plain_rate), nodes_(count), to_chebyshev_(count, count) {
    for (Index j = 0; j < count; ++j) {
        abscissae_.push_back(std::cos(tau(j)));
        nodes_[j] = -1.0 * polar_point(1, beta * abscissae_[j]);
        for (Index m = 0; m < count; ++m) to_chebyshev_(m, j) = (m == 0 ? 1.0 : 2.0) / count * std::cos(m * tau(j));
    }
}

// The wall comes round to the point a second time, across the opening.
std::vector<Complex> ArcRule::close_singularities(Point point) const {
    const Complex nearest = preimage(beta_, point);
    std::vector<Complex> close;
    for (const Complex s : {nearest, nearest - std::copysign(2 * pi / beta_, nearest.real())}) {
        if (chebyshev_rate(s) < plain_rate_) close.push_back(s);
    }
    return close;
}

// With delta = beta (s0 - s), x - y = x (1 - exp(-i delta)). So 1 / (x - y) has the pole 1 / (i x delta).
void ArcRule::add_smooth_parts(Point point, std::span<const Complex> singularities, Index row, Weights& result) const {
    const Complex inverse = singularities.empty() ? 0.0 : 1.0 / Complex(point.x, point.y);
    for (Index j = 0; j < size(); ++j) {
        const Point offset = point - nodes_[j];
        const double square = dot(offset, offset);
        result.distance(row, j) = std::sqrt(square);
        double smooth_square = square;  // |x - y|^2 over |s0 - s|^2 of each singularity
        Complex cauchy = Complex(offset.x, -offset.y) / square;
        double other_squares = 1;
        Complex other_poles = 0;
        for (const Complex singularity : singularities) {
            const Complex delta = beta_ * (singularity - abscissae_[j]);
            if (std::norm(delta) > series_angle * series_angle) {
                other_squares *= std::norm(delta) / (beta_ * beta_);
                other_poles += -imaginary_unit * inverse * std::conj(delta) / std::norm(delta);
                continue;
            }
            // The series of sin(delta / 2) / (delta / 2), and of 1 / delta - cot(delta / 2) / 2.
            const Complex d2 = delta * delta;
            const Complex sinc = 1.0 - d2 / 24.0 * (1.0 - d2 / 80.0 * (1.0 - d2 / 168.0 * (1.0 - d2 / 288.0)));
            const Complex cotangent = delta / 12.0 * (1.0 + d2 / 60.0 * (1.0 + d2 / 42.0 * (1.0 + d2 / 40.0)));
            smooth_square = length(point) * beta_ * beta_ * std::norm(sinc);
            cauchy = inverse * (0.5 + imaginary_unit * cotangent);
        }
        result.logarithm(row, j) += weight() * std::log(smooth_square / other_squares) / 2;
        result.cauchy(row, j) += weight() * (cauchy - other_poles);
    }
}

ArcRule::Weights ArcRule::weights(std::span<const Point> points) const {
    const Index count = std::ssize(points);
    Weights result{{count, size()}, {count, size()}, {count, size()}};
    RealMatrix log_moments(count, size());
    ComplexMatrix cauchy_moments(count, size());
    for (Index i = 0; i < count; ++i) {
        const std::vector<Complex> singularities = close_singularities(points[i]);
        add_smooth_parts(points[i], singularities, i, result);
        for (const Complex s : singularities) {
            const Complex root = outer_root(s);
            const Complex w = 1.0 / (s + root);
            const Complex residue = pi / (root * imaginary_unit * beta_ * Complex(points[i].x, points[i].y));
            log_moments(i, 0) -= pi * std::log(2 * std::abs(w));
            cauchy_moments(i, 0) += residue;
            Complex power = 1;
            for (Index m = 1; m < size(); ++m) {
                power *= w;
                log_moments(i, m) -= pi * power.real() / m;
                cauchy_moments(i, m) += residue * power;
            }
        }
    }
    kernels::add_product(log_moments, to_chebyshev_, result.logarithm);
    add_mixed_product(cauchy_moments, to_chebyshev_, result.cauchy);
    return result;
}

}  // namespace split_ring
