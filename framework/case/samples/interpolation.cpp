#include <algorithm>
#include <array>

#include "case/samples/samples.hpp"

namespace gemsem {
namespace {

constexpr Index full_width = 8;

/// Lagrange's weights on the nodes around a position, which lies within the axis.
class Stencil {
public:
    Stencil(std::span<const double> axis, double position, Index width = full_width)
        : width_(std::min(width, std::ssize(axis))) {
        const Index above = std::upper_bound(axis.begin(), axis.end(), position) - axis.begin();
        first_ = std::clamp(above - width_ / 2, Index{0}, std::ssize(axis) - width_);
        const std::span<const double> nodes = axis.subspan(first_, width_);
        const double scale = 1 / (nodes.back() - nodes.front());  // keeps the products in range in any units
        for (Index i = 0; i < width_; ++i) {
            double numerator = 1;
            double denominator = 1;
            for (Index j = 0; j < width_; ++j) {
                if (j == i) continue;
                numerator *= scale * (position - nodes[j]);
                denominator *= scale * (nodes[i] - nodes[j]);
            }
            weights_[i] = numerator / denominator;
        }
    }

    template <class Sample>
    double apply(Sample sample) const {
        double sum = 0;
        for (Index i = 0; i < width_; ++i) sum += weights_[i] * sample(first_ + i);
        return sum;
    }

private:
    Index width_;
    Index first_ = 0;
    std::array<double, full_width> weights_{};
};

bool covers(std::span<const double> axis, double position) {
    const double rounding = 1e-12 * (axis.back() - axis.front());
    return axis.front() - rounding <= position && position <= axis.back() + rounding;
}

/// The largest change at a midpoint that one node less would bring, over several lines of samples along the axis.
template <class Sample>
double error_along(std::span<const double> axis, Index lines, Sample sample) {
    const Index width = std::min(full_width, std::ssize(axis));
    double largest = 0;
    for (std::size_t i = 1; i < axis.size(); ++i) {
        const double middle = (axis[i - 1] + axis[i]) / 2;
        const Stencil full(axis, middle, width);
        const Stencil reduced(axis, middle, std::max<Index>(width - 1, 2));
        for (Index line = 0; line < lines; ++line) {
            const auto along = [&](Index node) { return sample(node, line); };
            largest = std::max(largest, std::abs(full.apply(along) - reduced.apply(along)));
        }
    }
    return largest;
}

double relative_to_peak(double error, std::span<const double> values) {
    double peak = 0;
    for (const double value : values) peak = std::max(peak, std::abs(value));
    return peak > 0 ? error / peak : 0;
}

}  // namespace

void SignalSamples::operator()(std::span<const double> times, std::span<double> result) const {
    for (std::size_t n = 0; n < times.size(); ++n) {
        result[n] = covers(t, times[n]) ? Stencil(t, times[n]).apply([&](Index i) { return values[i]; }) : 0;
    }
}

double SignalSamples::interpolation_error() const {
    return relative_to_peak(error_along(t, 1, [&](Index i, Index /*line*/) { return values[i]; }), values);
}

void GridSamples::operator()(std::span<const Point> points, std::span<double> result) const {
    for (std::size_t n = 0; n < points.size(); ++n) {
        result[n] = 0;
        if (!covers(x, points[n].x) || !covers(y, points[n].y)) continue;
        const Stencil across(x, points[n].x);
        result[n] = Stencil(y, points[n].y).apply([&](Index j) {
            return across.apply([&](Index i) { return values[j * x.size() + i]; });
        });
    }
}

double GridSamples::interpolation_error() const {
    const double in_x = error_along(x, std::ssize(y), [&](Index i, Index j) { return values[j * x.size() + i]; });
    const double in_y = error_along(y, std::ssize(x), [&](Index j, Index i) { return values[j * x.size() + i]; });
    return relative_to_peak(std::max(in_x, in_y), values);
}

}  // namespace gemsem
