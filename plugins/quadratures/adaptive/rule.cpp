#include "rule.hpp"

#include <algorithm>

namespace gemsem::adaptive {
namespace {

/// The ratio of neighbouring panels towards omega = 0. It puts the singularity on the Bernstein ellipse 2.4.
constexpr double grading = 6;
/// Relative to the frequency. The nodes of a narrower panel would be a few roundings apart.
constexpr double least_width = 1e-11;

/// The widest panel from `low` that keeps a singularity outside the ellipse with its ends as foci and this axis.
double clear_width(double low, Complex singularity) {
    constexpr double axis = 1.35;
    const Complex offset = singularity - low;
    return 2 * (axis * std::abs(offset) - offset.real()) / (axis * axis - 1);
}

std::vector<Interval> equal_panels(double omega_max, Index count) {
    std::vector<Interval> panels;
    panels.reserve(count);
    for (Index i = 0; i < count; ++i) panels.push_back({omega_max * i / count, omega_max * (i + 1) / count});
    return panels;
}

/// Panels on which exp(i omega delay) and the known poles are resolved to about seven digits.
std::vector<Interval> first_panels(const FrequencyProblem& problem, Index most) {
    const double widest = problem.omega_max / std::max(2.0, problem.omega_max * problem.delay / 18);
    std::vector<Interval> panels;
    for (double low = 0; low < problem.omega_max; low = panels.back().high) {
        if (std::ssize(panels) == most) return equal_panels(problem.omega_max, most);
        double width = low > 0 ? std::min(widest, (grading - 1) * low) : widest / (grading - 1);
        for (const Complex pole : problem.resonances) width = std::min(width, clear_width(low, pole));
        width = std::max(width, least_width * std::max(low, widest));
        const double rest = problem.omega_max - low;
        const double count = std::ceil(rest / width * (1 - 1e-9));
        panels.push_back({low, count > 1 ? low + rest / count : problem.omega_max});
    }
    return panels;
}

/// Halves; or at 0 a graded series, the longer the more the error must fall.
std::vector<Interval> parts_of(Interval range, double excess) {
    if (range.low > 0) return {{range.low, range.middle()}, {range.middle(), range.high}};
    const int levels = static_cast<int>(std::clamp(std::ceil(std::log(excess) / (2 * std::log(grading))), 1.0, 3.0));
    std::vector<Interval> parts;
    for (int level = 0; level < levels; ++level) {
        parts.push_back({range.high / grading, range.high});
        range.high /= grading;
    }
    parts.push_back(range);
    return parts;
}

}  // namespace

double Rule::Panel::error() const {
    // Coefficients that do not fall betray a peak between the nodes, which holds more than its flanks show.
    // At 0 they come from the logarithm, which hides nothing.
    constexpr double hidden_peak = 100;
    const bool is_suspect = range.low > 0 && !is_noise();
    // The integral of P_n(u) exp(-i z u) over the panel is at most 0.06 of its width for n >= 24, whatever z. That
    // holds for the terms left out and for their aliases, whose sum is below twice the tail while they fall.
    const double share = fit.level_tail > 0 || range.low == 0 ? 1 : 0.25;
    return range.width() * std::max(share * fit.tail, is_suspect ? hidden_peak * fit.level_tail : 0);
}

Rule::Rule(const FrequencyProblem& problem, Index max_points)
    : omega_max_(problem.omega_max), tolerance_(problem.tolerance), panels_left_(max_points / panel_nodes) {
    request({{{0, omega_max_}}, first_panels(problem, panels_left_)});
}

void Rule::request(Split split) {
    for (const Interval part : split.parts) {
        for (int l = 0; l < panel_nodes; ++l) pending_.push_back(node(part, l));
    }
    panels_left_ -= std::ssize(split.parts);
    splits_.push_back(std::move(split));
}

void Rule::accept(ConstComplexView values) {
    Index column = 0;
    for (const Split& split : splits_) {
        const Index count = std::ssize(split.parts) * panel_nodes;
        adopt(split, values.middle_columns(column, count));
        column += count;
    }
    splits_.clear();
    pending_.clear();
    refine();
    if (!pending_.empty()) return;

    std::ranges::sort(panels_, {}, [](const Panel& panel) { return panel.range.low; });
    nodes_.clear();
    for (const Panel& panel : panels_) {
        for (int l = 0; l < panel_nodes; ++l) nodes_.push_back(node(panel.range, l));
    }
}

void Rule::adopt(const Split& split, ConstComplexView values) {
    // Noise leaves a small, level tail of the same size in every part. A peak would show in one, and grow.
    const double before = split.parent.fit.tail;
    const Index count = std::ssize(split.parts);
    bool is_futile = true;
    for (Index i = 0; i < count; ++i) {
        const Fit part = fit(split.parts[i], values.middle_columns(i * panel_nodes, panel_nodes));
        is_futile = is_futile && part.level_tail > before / 8 && part.tail < std::min(4 * before, 1e-6 * part.height);
        panels_.push_back({split.parts[i], part});
    }
    for (Panel& part : std::span(panels_).last(count)) {
        part.futile_splits = split.parent.futile_splits + (is_futile ? 1 : 0);
    }
}

bool Rule::can_improve(const Panel& panel) const {
    const Interval range = panel.range;
    return !panel.is_noise() && range.width() > least_width * (range.low > 0 ? range.high : omega_max_);
}

void Rule::refine() {
    double open = 0;
    double settled = 0;
    for (const Panel& panel : panels_) (can_improve(panel) ? open : settled) += panel.error();
    // If the tolerance is out of reach, there is no use in going far below what cannot be mended.
    const double allowed = settled < tolerance_ ? std::max(tolerance_ - settled, settled / 100) : settled / 2;
    if (open <= allowed) return;

    std::ranges::sort(panels_, {}, [](const Panel& panel) { return std::pair(-panel.error(), panel.range.low); });
    std::vector<Panel> kept;
    for (const Panel& panel : panels_) {
        std::vector<Interval> parts = parts_of(panel.range, panel.error() / allowed);
        if (open > 0.75 * allowed && can_improve(panel) && std::ssize(parts) <= panels_left_) {
            open -= panel.error();
            request({panel, std::move(parts)});
        } else {
            kept.push_back(panel);
        }
    }
    panels_ = std::move(kept);
}

void Rule::weights(double time, std::span<Complex> weights) const {
    for (std::size_t i = 0; i < panels_.size(); ++i) {
        filon_weights(panels_[i].range, time, weights.subspan(i * panel_nodes, panel_nodes));
    }
}

double Rule::error() const {
    double sum = 0;
    for (const Panel& panel : panels_) sum += panel.error();
    return sum;
}

}  // namespace gemsem::adaptive
