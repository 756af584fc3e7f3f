// What simple quadratures have in common.
#pragma once

#include <vector>

#include "gemsem/quadrature.hpp"

namespace gemsem {

/// The median of the problem's wavenumber over its support, from a few samples.
double typical_wavenumber(const SpaceProblem& problem);

/// A rule of one round: the frequencies l omega_max / points, l = 1..points, and any extra ones that lie in
/// (0, omega_max). A node's weight is the width of the part of (0, omega_max] that is nearest to it.
class SampledRule final : public FrequencyRule {
public:
    SampledRule(double omega_max, Index points, std::span<const double> extra = {});

    std::span<const double> pending() const override { return done_ ? std::span<const double>() : nodes_; }
    void accept(ConstComplexView /*values*/) override { done_ = true; }
    std::span<const double> nodes() const override { return nodes_; }
    void weights(double time, std::span<Complex> weights) const override;
    double alias_time() const override { return alias_time_; }
    double error() const override { return std::numeric_limits<double>::infinity(); }

private:
    std::vector<double> nodes_;
    double alias_time_;
    bool done_ = false;
};

}  // namespace gemsem
