#include "panel.hpp"

#include <algorithm>

namespace gemsem::outline {
namespace {

double integer_power(double t, int power) {
    double result = 1;
    for (int i = 0; i < power; ++i) result *= t;
    return result;
}

double modulus(Complex z) {
    return std::sqrt(z.real() * z.real() + z.imag() * z.imag());
}

/// `linear` is the step in the fraction that would reach the target if the segment went on straight. On a circle the
/// true step is its logarithm, and so shorter.
Singularity singularity_from(const Panel& panel, double fraction, Complex linear) {
    const double bent = panel.segment->bend() * std::abs(panel.width) * modulus(linear);
    Complex root = fraction + (bent > 0 ? std::log1p(bent) / bent : 1) * linear;
    // Of the roots of t^power, the principal one is the nearest to the panel.
    if (panel.power > 1) root = std::polar(std::pow(modulus(root), 1.0 / panel.power), std::arg(root) / panel.power);
    const double t = std::clamp(root.real(), 0.0, 1.0);
    return {t, modulus(root - t), root - t};
}

}  // namespace

double bernstein_radius(Complex z) {
    const double semi_major_axis = std::max((modulus(z - 1.0) + modulus(z + 1.0)) / 2, 1.0);
    return semi_major_axis + std::sqrt(semi_major_axis * semi_major_axis - 1);
}

double Panel::parameter(double t) const {
    return anchor + width * integer_power(t, power);
}

double Panel::parameter_step(double t, double step) const {
    double quotient = 1;
    double t_power = 1;
    for (int i = 1; i < power; ++i) {
        t_power *= t;
        quotient = quotient * (t + step) + t_power;
    }
    return width * step * quotient;
}

Position Panel::position(double t) const {
    if (integer_power(t, power) < 0.5) return {first, segment->chord(anchor, parameter_step(0, t))};
    return {last, segment->chord(anchor + width, parameter_step(1, t - 1))};
}

Point Panel::normal(double t) const {
    return (std::abs(width) * power * integer_power(t, power - 1)) * right_normal(segment->velocity(parameter(t)));
}

Point Panel::offset_to(const Position& target, double t) const {
    const Position here = position(t);
    return target.relative_to(here.base) - here.offset;
}

Singularity Panel::singularity(const Position& target) const {
    const Point from_first = target.relative_to(first);
    const double step = segment->nearest_step(anchor, from_first, {std::min(width, 0.0), std::max(width, 0.0)});
    const Point miss = from_first - segment->chord(anchor, step);
    // Where a formula's speed vanishes at the end, the chord gives the direction.
    Point along = width * segment->velocity(anchor + step);
    if (100 * dot(along, along) < dot(last - first, last - first)) along = last - first;
    const Complex linear = Complex(dot(miss, along), cross(along, miss)) / dot(along, along);
    Singularity found = singularity_from(*this, step / width, linear);
    // Measured from the first end, so small a distance from the last one is lost in rounding.
    constexpr double unresolved = 1e-8;
    if (found.t > 0.5 && found.distance < unresolved) {
        if (1 - found.t < unresolved) found.t = 1;
        const Point rest = offset_to(target, found.t);
        const double stretch = power * integer_power(found.t, power - 1) * dot(along, along);
        found.offset = Complex(dot(rest, along), cross(along, rest)) / stretch;
        found.distance = modulus(found.offset);
    }
    return found;
}

Singularity Panel::singularity_beside(double fraction, double distance) const {
    return singularity_from(*this, fraction, {0, distance / size()});
}

std::array<Panel, 2> Panel::split(double fraction) const {
    Panel inner = *this;
    inner.width = fraction * width;
    inner.last = first + segment->chord(anchor, inner.width);
    const Panel outer{.segment = segment,
                      .anchor = anchor + inner.width,
                      .width = width - inner.width,
                      .first = inner.last,
                      .last = last,
                      .degree = degree};
    return width > 0 ? std::array{inner, outer} : std::array{outer, inner};
}

}  // namespace gemsem::outline
