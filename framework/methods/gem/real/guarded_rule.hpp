// Keeps a rule's nodes away from the poles that were taken out.
//
// At the distance d from a sharp pole, rounding leaves noise of about 1e-16 / d^2 in what remains of the integrand,
// and an adaptive rule would chase it. But that remainder is smooth. So a node in a zone around such a pole stands for
// the interpolant of eight frequencies just outside the zone.
#pragma once

#include <memory>
#include <vector>

#include "gemsem/quadrature.hpp"

namespace gemsem {

class GuardedRule final : public FrequencyRule {
public:
    /// No singularity may be left within this many clearances of a pole, so that the interpolant is exact to rounding.
    static constexpr double free_clearances = 40;
    /// The frequencies beside a zone may lie past the band, by less than this factor.
    static constexpr double band_overstep = 1.1;

    /// The poles ascend.
    GuardedRule(std::shared_ptr<FrequencyRule> rule, std::span<const Complex> poles, double clearance);

    std::span<const double> pending() const override { return pending_.frequencies; }
    void accept(ConstComplexView values) override;
    std::span<const double> nodes() const override { return nodes_.frequencies; }
    void weights(double time, std::span<Complex> weights) const override;
    double alias_time() const override { return rule_->alias_time(); }
    double error() const override { return rule_->error(); }

private:
    struct Share {
        Index node = 0;       ///< of the rule
        Index frequency = 0;  ///< that stands in for it
        double factor = 0;
    };
    struct StandIns {
        std::vector<double> frequencies;
        std::vector<Share> shares;
    };

    StandIns stand_ins(std::span<const double> nodes) const;

    std::shared_ptr<FrequencyRule> rule_;
    double clearance_;
    std::vector<Interval> zones_;
    StandIns pending_;
    StandIns nodes_;
};

}  // namespace gemsem
