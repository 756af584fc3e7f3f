#include "outline.hpp"

#include <algorithm>
#include <random>
#include <utility>

namespace curve {
namespace {

struct Disc {
    Complex centre;
    double radius = 0;

    bool holds(Complex z) const { return std::abs(z - centre) <= radius * (1 + 1e-9); }
};

double cross(Complex a, Complex b) {
    return a.real() * b.imag() - a.imag() * b.real();
}

Disc through(Complex a, Complex b, Complex c) {
    const Complex u = b - a;
    const Complex v = c - a;
    const Complex offset = (std::norm(u) * v - std::norm(v) * u) / Complex(0, 2 * cross(u, v));
    return {a + offset, std::abs(offset)};
}

/// Welzl's algorithm, which is linear for points in random order.
Disc least_disc(std::vector<Complex> points) {
    std::shuffle(points.begin(), points.end(), std::mt19937());
    Disc disc{points[0]};
    for (std::size_t i = 1; i < points.size(); ++i) {
        if (disc.holds(points[i])) continue;
        disc = {points[i]};
        for (std::size_t j = 0; j < i; ++j) {
            if (disc.holds(points[j])) continue;
            disc = {(points[i] + points[j]) / 2.0, std::abs(points[i] - points[j]) / 2};
            for (std::size_t l = 0; l < j; ++l) {
                if (!disc.holds(points[l])) disc = through(points[i], points[j], points[l]);
            }
        }
    }
    return disc;
}

/// The parameter within `reach` of s at which the distance from `target` is stationary.
double foot(const Series& series, Complex target, double s, double reach) {
    const double start = s;
    for (int step = 0; step < 8; ++step) {
        const auto [z, first, second] = evaluate(series, s);
        const double curvature = std::norm(first) + (std::conj(z - target) * second).real();
        if (std::abs(curvature) < 1e-9 * std::norm(first)) break;
        const double change = (std::conj(z - target) * first).real() / curvature;
        s = std::clamp(s - change, start - reach, start + reach);
        if (std::abs(change) < 1e-9) break;
    }
    return s;
}

}  // namespace

std::array<Complex, 3> evaluate(const Series& series, Complex s) {
    const Index modes = std::ssize(series) / 2;
    const Complex up = std::exp(imaginary_unit * s);
    const Complex down = 1.0 / up;
    std::array<Complex, 3> sum{series[modes]};
    Complex rising = 1;
    Complex falling = 1;
    for (Index m = 1; m <= modes; ++m) {
        const Complex ahead = series[modes + m] * (rising *= up);
        const Complex behind = series[modes - m] * (falling *= down);
        const auto order = static_cast<double>(m);
        sum[0] += ahead + behind;
        sum[1] += Complex(0, order) * (ahead - behind);
        sum[2] -= order * order * (ahead + behind);
    }
    return sum;
}

Outline::Outline(Series series) : series_(std::move(series)) {
    const Index modes = std::ssize(series_) / 2;
    double area = 0;
    for (Index m = -modes; m <= modes; ++m) area += m * std::norm(series_[m + modes]);
    if (area < 0) std::reverse(series_.begin(), series_.end());

    const Complex mean = std::exchange(series_[modes], 0);
    const Index count = std::clamp<Index>(8 * modes, 240, 4000);
    const double step = 2 * pi / count;
    for (Index j = 0; j < count; ++j) polygon_.push_back(evaluate(series_, j * step)[0]);
    const Complex centre = least_disc(polygon_).centre;
    for (Index j = 0; j < count; ++j) {
        const Complex farthest = evaluate(series_, foot(series_, centre, j * step, step))[0];
        radius_ = std::max({radius_, std::abs(polygon_[j] - centre), std::abs(farthest - centre)});
    }
    centre_ = to_point(mean + centre);
    series_[modes] = -centre;
    for (Complex& coefficient : series_) coefficient /= radius_;
    for (Complex& corner : polygon_) corner = (corner - centre) / radius_;
}

bool Outline::encloses(Point point) const {
    const Complex target = to_complex(point) / radius_;
    const auto squared_distance = [&](Complex z) { return dot(to_point(z - target), to_point(z - target)); };
    const auto nearest = std::ranges::min_element(polygon_, {}, squared_distance);
    const double step = 2 * pi / polygon_.size();
    const auto [z, first, second] = evaluate(series_, foot(series_, target, (nearest - polygon_.begin()) * step, step));
    return cross(first, target - z) > 1e-12 * std::abs(first);
}

std::optional<Point> Outline::fault() const {
    const Index count = std::ssize(polygon_);
    const auto corner = [&](Index j) { return polygon_[j % count]; };
    for (Index i = 0; i < count; ++i) {
        const Complex a = corner(i);
        const Complex side = corner(i + 1) - a;
        bool faulty = !((std::conj(side) * (corner(i + 2) - corner(i + 1))).real() > 0) ||
                      std::abs(evaluate(series_, 2 * pi * i / count)[1]) < 1e-6;
        for (Index j = i + 2; j < count - (i == 0 ? 1 : 0) && !faulty; ++j) {
            const Complex b = corner(j);
            const Complex other = corner(j + 1) - b;
            faulty = std::abs(b.real() - a.real()) + std::abs(b.imag() - a.imag()) < 1e-9 ||
                     (cross(side, b - a) * cross(side, b + other - a) < 0 &&
                      cross(other, a - b) * cross(other, a + side - b) < 0);
        }
        if (faulty) return centre_ + radius_ * to_point(a);
    }
    // A curve that is traced several times need not cross at a corner, but its tangent turns more than once.
    double turning = 0;
    for (Index i = 0; i < count; ++i) {
        turning += std::arg((corner(i + 2) - corner(i + 1)) / (corner(i + 1) - corner(i)));
    }
    if (std::abs(turning - 2 * pi) > 1) return centre_ + radius_ * to_point(polygon_[0]);
    return std::nullopt;
}

}  // namespace curve
