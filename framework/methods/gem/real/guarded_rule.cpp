#include "methods/gem/real/guarded_rule.hpp"

#include <algorithm>

#include "gemsem/matrix.hpp"

namespace gemsem {
namespace {

constexpr int per_side = 4;

/// The frequencies beside the zone, and their Lagrange polynomials at omega.
std::vector<std::pair<double, double>> stencil(Interval zone, double step, double omega) {
    std::vector<std::pair<double, double>> points;
    for (int j = 0; j < per_side; ++j) {
        points.insert(points.end(), {{zone.low - j * step, 1}, {zone.high + j * step, 1}});
    }
    for (auto& [frequency, factor] : points) {
        for (const auto& other : points) {
            if (other.first != frequency) factor *= (omega - other.first) / (frequency - other.first);
        }
    }
    return points;
}

}  // namespace

GuardedRule::GuardedRule(std::shared_ptr<FrequencyRule> rule, std::span<const Complex> poles, double clearance)
    : rule_(std::move(rule)), clearance_(clearance) {
    for (const Complex pole : poles) {
        if (-pole.imag() > clearance || pole.real() < 20 * clearance) continue;
        const Interval zone{pole.real() - clearance, pole.real() + clearance};
        if (zones_.empty() || zone.low > zones_.back().high + (per_side - 1) * clearance) zones_.push_back(zone);
        zones_.back().high = zone.high;
    }
    pending_ = stand_ins(rule_->pending());
}

GuardedRule::StandIns GuardedRule::stand_ins(std::span<const double> nodes) const {
    StandIns result;
    std::vector<double> wanted;
    for (Index l = 0; l < std::ssize(nodes); ++l) {
        const auto zone = std::ranges::lower_bound(zones_, nodes[l], {}, &Interval::high);
        const bool is_guarded = zone != zones_.end() && zone->contains(nodes[l]);
        for (const auto& [frequency, factor] :
             is_guarded ? stencil(*zone, clearance_, nodes[l]) : std::vector{std::pair(nodes[l], 1.0)}) {
            wanted.push_back(frequency);
            result.shares.push_back({l, 0, factor});
        }
    }
    result.frequencies = wanted;
    std::ranges::sort(result.frequencies);
    result.frequencies.erase(std::unique(result.frequencies.begin(), result.frequencies.end()),
                             result.frequencies.end());
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        result.shares[i].frequency =
            std::ranges::lower_bound(result.frequencies, wanted[i]) - result.frequencies.begin();
    }
    return result;
}

void GuardedRule::accept(ConstComplexView values) {
    ComplexMatrix at_nodes(values.rows, std::ssize(rule_->pending()));
    for (const auto& [node, frequency, factor] : pending_.shares) {
        for (Index i = 0; i < values.rows; ++i) at_nodes(i, node) += factor * values(i, frequency);
    }
    rule_->accept(at_nodes);
    pending_ = stand_ins(rule_->pending());
    if (pending_.frequencies.empty()) nodes_ = stand_ins(rule_->nodes());
}

void GuardedRule::weights(double time, std::span<Complex> weights) const {
    std::vector<Complex> own(rule_->nodes().size());
    rule_->weights(time, own);
    std::ranges::fill(weights, 0);
    for (const auto& [node, frequency, factor] : nodes_.shares) weights[frequency] += factor * own[node];
}

}  // namespace gemsem
