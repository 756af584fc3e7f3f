#include "close_weights.hpp"

#include <algorithm>

#include "gemsem/detail/vector_clones.hpp"
#include "gemsem/detail/wall_kernels.hpp"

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

/// Returns whether any of the distances is within its reach.
GEMSEM_VECTOR_CLONES bool find_distances_in_reach(Point target, std::span<const Point> points,
                                                  std::span<const double> squared_reaches, double* squares) {
    const Index size = std::ssize(points);
    Index count = 0;
    GEMSEM_INDEPENDENT_STEPS
    for (Index j = 0; j < size; ++j) {
        squares[j] = dot(target - points[j], target - points[j]);
        count += squares[j] <= squared_reaches[j] ? 1 : 0;
    }
    return count > 0;
}

/// The first j from `first` on at which the values have a local minimum that is within its limit; or else the number of
/// limits. There is one more value before the first and after the last.
GEMSEM_VECTOR_CLONES Index next_minimum(const double* values, std::span<const double> limits, Index first) {
    const Index size = std::ssize(limits);
    Index found = size;
    for (Index j = first; j < size; ++j) {
        const double before = values[j - 1];
        const double after = values[j + 1];
        const double limit = limits[j];
        const double neighbour = before < after ? before : after;
        const Index candidate = values[j] <= (neighbour < limit ? neighbour : limit) ? j : size;
        found = candidate < found ? candidate : found;
    }
    return found;
}

GEMSEM_VECTOR_CLONES void write_laplace_parts(Point target, std::span<const Point> points,
                                              std::span<const Point> normals, std::span<double> squares,
                                              std::span<double> double_layer) {
    GEMSEM_INDEPENDENT_STEPS
    for (std::size_t j = 0; j < points.size(); ++j) {
        const Point d = target - points[j];
        squares[j] = dot(d, d);
        double_layer[j] = dot(d, normals[j]) / (2 * pi * dot(d, d));
    }
}

/// Takes the terms in q = phase exp(-i sign s) out of those parts.
GEMSEM_VECTOR_CLONES void remove_root(Point phase, double sign, std::span<const Point> turns, std::span<double> squares,
                                      std::span<double> double_layer) {
    GEMSEM_INDEPENDENT_STEPS
    for (std::size_t j = 0; j < turns.size(); ++j) {
        const double cosine = turns[j].x;
        const double sine = sign * turns[j].y;
        const Point gap{1 - (phase.x * cosine + phase.y * sine), phase.x * sine - phase.y * cosine};
        const double inverse = 1 / dot(gap, gap);
        squares[j] *= inverse;
        double_layer[j] += sign / (2 * pi) * (gap.x * inverse - 1);
    }
}

}  // namespace

CloseWeights::CloseWeights(const Boundary& boundary, double tolerance)
    : boundary_(boundary), strip_(1.6 * (2 - std::log(tolerance)) / boundary.size()) {
    const Index count = boundary.size();
    for (Index j = 0; j < count; ++j) {
        turns_.push_back(polar_point(1, j * boundary.step()));
        squared_reaches_.push_back(4 * strip_ * strip_ * dot(boundary.normal(j), boundary.normal(j)));
    }
    // Spare rows cost less than a product whose rows do not fill the vectors.
    const Index rows = (count / 2 + kernels::product_rows) / kernels::product_rows * kernels::product_rows;
    cosines_.reset(rows, count / 2);
    sines_.reset(rows, count / 2);
    for (Index m = 1; m <= count / 2; ++m) {
        for (Index j = 0; j <= count / 2; ++j) {
            cosines_(j, m - 1) = turns_[m * j % count].x;
            sines_(j, m - 1) = turns_[m * j % count].y;
        }
    }
}

std::vector<Complex> CloseWeights::close_roots(Point target) const {
    const Index count = boundary_.size();
    thread_local std::vector<double> cyclic;
    cyclic.resize(count + 2);
    double* squares = &cyclic[1];
    if (!find_distances_in_reach(target, boundary_.points(), squared_reaches_, squares)) return {};
    cyclic.front() = squares[count - 1];
    cyclic.back() = squares[0];
    const auto next_start = [&](Index first) { return next_minimum(squares, squared_reaches_, first); };
    std::vector<Complex> roots;
    for (Index j = next_start(0); j < count; j = next_start(j + 1)) {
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

void CloseWeights::smooth_parts(const Target& target, std::span<double> squares, std::span<double> double_layer) const {
    const Index count = boundary_.size();
    const double h = boundary_.step();
    const auto remove = [&](Complex root, Index first, Index size) {
        const double sign = sense(root, target.side);
        remove_root(to_point(std::exp(Complex(0, sign) * root)), sign, std::span(turns_).subspan(first, size),
                    squares.subspan(first, size), double_layer.subspan(first, size));
    };
    write_laplace_parts(target.point, boundary_.points(), boundary_.normals(), squares, double_layer);
    for (const Complex root : target.roots) remove(root, 0, count);

    // A node that a root all but meets is done again.
    for (const Complex& root : target.roots) {
        const Index nearest = std::lround(root.real() / h);
        if (squared_modulus(nearest * h - root) >= std::pow(std::min(0.1, h) / std::ssize(boundary_.series()), 2))
            continue;
        const Index j = (nearest % count + count) % count;
        const Complex e(std::remainder(j * h - root.real(), 2 * pi), -root.imag());
        const auto [square, derivative] = smooth_limit(boundary_.series(), j * h, e, sense(root, target.side));
        squares[j] = square;
        double_layer[j] = -derivative.imag() / (2 * pi);
        for (const Complex& other : target.roots) {
            if (&other != &root) remove(other, j, 1);
        }
    }
}

void CloseWeights::add_series(ConstRealView of_cosines, ConstRealView of_sines, RealView weights) const {
    RealMatrix even(cosines_.rows(), weights.columns);
    RealMatrix odd(sines_.rows(), weights.columns);
    kernels::add_product(cosines_, of_cosines, even);
    kernels::add_product(sines_, of_sines, odd);
    const Index count = boundary_.size();
    for (Index t = 0; t < weights.columns; ++t) {
        for (Index j = 0; j <= count / 2; ++j) weights(j, t) += even(j, t) + odd(j, t);
        for (Index j = 1; j <= count / 2; ++j) weights(count - j, t) += even(j, t) - odd(j, t);
    }
}

TargetWeights CloseWeights::operator()(std::span<const Target* const> targets) const {
    const Index count = boundary_.size();
    const Index size = std::ssize(targets);
    TargetWeights weights{RealMatrix(count, size), RealMatrix(count, size)};
    TargetWeights of_cosines{RealMatrix(count / 2, size), RealMatrix(count / 2, size)};
    TargetWeights of_sines = of_cosines;
    for (Index t = 0; t < size; ++t) {
        smooth_parts(*targets[t], weights.logarithm.column(t), weights.double_layer.column(t));
        for (const Complex root : targets[t]->roots) {
            const double sign = sense(root, targets[t]->side);
            const Complex phase = std::exp(Complex(0, sign) * root);
            Complex power = 1;
            for (Index m = 1; m <= count / 2; ++m) {
                power *= phase;
                // Re q^m = Re(power) cos ms + sign Im(power) sin ms
                const double share = 1.0 / m;
                of_cosines.logarithm(m - 1, t) -= share * power.real();
                of_sines.logarithm(m - 1, t) -= share * sign * power.imag();
                of_cosines.double_layer(m - 1, t) -= sign / (2 * pi) * power.real();
                of_sines.double_layer(m - 1, t) -= 1 / (2 * pi) * power.imag();
            }
        }
    }
    kernels::take_logarithms(weights.logarithm.values());
    for (double& value : weights.logarithm.values()) value /= 2;
    add_series(of_cosines.logarithm, of_sines.logarithm, weights.logarithm);
    add_series(of_cosines.double_layer, of_sines.double_layer, weights.double_layer);
    return weights;
}

}  // namespace curve
