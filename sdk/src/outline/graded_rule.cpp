// The n-point Gauss rule has the error rho^-2n max|f|, with the maximum on the Bernstein ellipse rho inside which f is
// analytic (Trefethen, Approximation Theory and Approximation Practice, theorem 19.3).
#include "graded_rule.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include "gemsem/detail/vector_clones.hpp"
#include "gemsem/gauss.hpp"
#include "panel.hpp"

namespace gemsem::outline {
namespace {

/// A singularity at a third of a part's length from its end has the radius 3.
constexpr double least_radius = 2.9;
/// Stands for no singularity at all. The geometry is not entire, so the radius is kept finite.
constexpr double largest_radius = 12;
constexpr double grading = 0.25;
constexpr int most_nodes = 160;
/// Ends the division at a target that lies on the wall.
constexpr double least_width = 1e-30;

/// `gauss_rule` takes a lock, which threads would queue for here.
const GaussRule& cached_gauss_rule(int count) {
    static std::array<std::atomic<const GaussRule*>, most_nodes + 1> rules{};
    const GaussRule* rule = rules[count].load(std::memory_order_acquire);
    if (rule == nullptr) {
        rule = &gauss_rule(count);
        rules[count].store(rule, std::memory_order_release);
    }
    return *rule;
}

/// On the ellipse rho a polynomial grows by at most rho^degree, and on a short part like a wave of its local degree.
double nodes_needed(double radius, double degree, double local_degree, double log_accuracy) {
    const double log_radius = std::log(radius);
    const double growth = std::min(degree * log_radius, local_degree * pi / 4 * radius);
    return (log_accuracy + growth) / (2 * log_radius);
}

/// Fills the columns from P_2 on, by the three-term recurrence.
GEMSEM_VECTOR_CLONES void continue_legendre(RealView table) {
    for (Index n = 2; n < table.columns; ++n) {
        const double rise = static_cast<double>(2 * n - 1) / n;
        const double fall = static_cast<double>(n - 1) / n;
        GEMSEM_INDEPENDENT_STEPS
        for (Index i = 0; i < table.rows; ++i)
            table(i, n) = rise * table(i, 1) * table(i, n - 1) - fall * table(i, n - 2);
    }
}

}  // namespace

void divide_range(Interval range, std::span<const Complex> singularities, std::vector<RulePart>& parts) {
    RulePart part{range, largest_radius};
    double nearest = range.middle();
    bool touches_both_ends = false;
    for (const Complex singularity : singularities) {
        if (singularity == range.low || singularity == range.high) {
            const int end = singularity == range.low ? -1 : 1;
            touches_both_ends = touches_both_ends || part.touched_end == -end;
            part.touched_end = end;
            continue;
        }
        const double radius = bernstein_radius((singularity - range.middle()) * (2 / range.width()));
        if (radius >= part.bernstein_radius) continue;
        part.bernstein_radius = radius;
        nearest = singularity.real();
    }
    const bool converges = part.bernstein_radius >= least_radius && !touches_both_ends;
    const double margin = grading * range.width();
    const double cut =
        std::clamp(touches_both_ends ? range.middle() : nearest, range.low + margin, range.high - margin);
    if (converges || range.width() < least_width || cut <= range.low || cut >= range.high) {
        part.bernstein_radius = std::max(part.bernstein_radius, least_radius);
        parts.push_back(part);
        return;
    }
    divide_range({range.low, cut}, singularities, parts);
    divide_range({cut, range.high}, singularities, parts);
}

double oscillation_share(double from, double to) {
    const auto phase = [](double t) { return std::acos(std::clamp(2 * t - 1, -1.0, 1.0)); };
    return std::abs(phase(from) - phase(to)) / pi;
}

void Rule::clear() {
    nodes.clear();
    weights.clear();
}

void Rule::add(const RulePart& part, double degree, double local_degree, double log_accuracy) {
    double needed = std::min(nodes_needed(part.bernstein_radius, degree, local_degree, log_accuracy),
                             nodes_needed(least_radius, degree, local_degree, log_accuracy));
    // The substitution t = u^3 turns t log t into u^5 log u, which converges like n^-12. It shortens the waves at the
    // other end by the square root of 3.
    if (part.touched_end != 0) needed = std::max(std::numbers::sqrt3 * needed, 2.5 * std::exp(log_accuracy / 12));
    const GaussRule& gauss = cached_gauss_rule(std::min(static_cast<int>(needed) + 2, most_nodes));
    const double width = part.range.width();
    for (std::size_t i = 0; i < gauss.nodes.size(); ++i) {
        const double u = (1 + gauss.nodes[i]) / 2;
        const double weight = width * gauss.weights[i] / 2;
        if (part.touched_end == 0) {
            nodes.push_back(part.range.low + width * u);
            weights.push_back(weight);
        } else {
            const double from_end = width * u * u * u;
            nodes.push_back(part.touched_end < 0 ? part.range.low + from_end : part.range.high - from_end);
            weights.push_back(3 * u * u * weight);
        }
    }
}

void tabulate_legendre(std::span<const double> nodes, double origin, Index count, RealMatrix& table) {
    const Index size = std::ssize(nodes);
    table.reset(size, std::max<Index>(count, 2));
    for (Index i = 0; i < size; ++i) {
        table(i, 0) = 1;
        table(i, 1) = 2 * (origin + nodes[i]) - 1;
    }
    continue_legendre(table);
}

}  // namespace gemsem::outline
