#include "gemsem/quadrature_tools.hpp"

#include <algorithm>

namespace gemsem {

double typical_wavenumber(const SpaceProblem& problem) {
    constexpr int side = 8;
    const auto [x, y] = problem.support();
    std::vector<double> samples;
    for (int i = 0; i < side; ++i) {
        for (int j = 0; j < side; ++j) {
            const Point point{x.low + x.width() * (i + 0.5) / side, y.low + y.width() * (j + 0.5) / side};
            samples.push_back(problem.wavenumber(point));
        }
    }
    std::ranges::sort(samples);
    return samples[samples.size() / 2];
}

SampledRule::SampledRule(double omega_max, Index points, std::span<const double> extra)
    : alias_time_(2 * pi * points / omega_max) {
    for (Index l = 1; l < points; ++l) nodes_.push_back(omega_max * l / points);
    nodes_.push_back(omega_max);
    for (const double omega : extra) {
        if (omega > 0 && omega < omega_max) nodes_.push_back(omega);
    }
    std::ranges::sort(nodes_);
    nodes_.erase(std::unique(nodes_.begin(), nodes_.end()), nodes_.end());
}

void SampledRule::weights(double time, std::span<Complex> weights) const {
    const Index last = std::ssize(nodes_) - 1;
    for (Index l = 0; l <= last; ++l) {
        const double width = (nodes_[std::min(l + 1, last)] - (l > 0 ? nodes_[l - 1] : 0)) / 2;
        weights[l] = std::polar(width, -nodes_[l] * time);
    }
    // This is the trapezoidal rule, in which the first node also stands in for omega = 0, with that point's phase.
    weights[0] += nodes_[0] / 2;
}

}  // namespace gemsem
