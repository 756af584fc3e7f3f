// Splits the worst panels, round by round, until their errors add up to less than the tolerance.
#pragma once

#include <vector>

#include "gemsem/quadrature.hpp"
#include "panel.hpp"

namespace gemsem::adaptive {

class Rule final : public FrequencyRule {
public:
    Rule(const FrequencyProblem& problem, Index max_points);

    std::span<const double> pending() const override { return pending_; }
    void accept(ConstComplexView values) override;
    std::span<const double> nodes() const override { return nodes_; }
    void weights(double time, std::span<Complex> weights) const override;
    double alias_time() const override { return std::numeric_limits<double>::infinity(); }
    double error() const override;

private:
    struct Panel {
        Interval range;
        Fit fit{};
        int futile_splits = 0;  ///< among its ancestors

        bool is_noise() const { return fit.is_rounding || futile_splits >= 2; }
        double error() const;
    };

    /// Panels that wait for their values, and the one that they replace.
    struct Split {
        Panel parent;
        std::vector<Interval> parts;
    };

    void request(Split split);
    void adopt(const Split& split, ConstComplexView values);
    void refine();
    bool can_improve(const Panel& panel) const;

    double omega_max_;
    double tolerance_;
    Index panels_left_;
    std::vector<Panel> panels_;
    std::vector<Split> splits_;
    std::vector<double> pending_;
    std::vector<double> nodes_;
};

}  // namespace gemsem::adaptive
