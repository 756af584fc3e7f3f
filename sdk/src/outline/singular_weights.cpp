// The inner integral is graded towards the target. As a function of the target it is analytic up to the source panel,
// except at that panel's two ends, so the outer integral is graded towards those alone. Thus the two walls of a thin
// body cost only the logarithm of its slenderness.
#include "singular_weights.hpp"

#include "gemsem/detail/wall_kernels.hpp"
#include "gemsem/gauss.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem::outline {
namespace {

/// Adds the integrals of P_n(2 s - 1) log|s - t| over [0, 1], which are (Q_(n+1) - Q_(n-1)) / (2 n + 1) at 2 t - 1,
/// with Legendre's functions of the second kind (from Neumann's integral, DLMF 14.12.13).
void add_log_moments(double t, std::span<double> moments) {
    const double x = 2 * t - 1;
    moments[0] += t * std::log(t) + (1 - t) * std::log(1 - t) - 1;
    double before = std::log(t / (1 - t)) / 2;
    double current = x * before - 1;
    for (Index n = 1; n < std::ssize(moments); ++n) {
        const double next = ((2 * n + 1) * x * current - n * before) / (n + 1);
        moments[n] += (next - before) / (2 * n + 1);
        before = current;
        current = next;
    }
}

}  // namespace

void SingularQuadrature::make_inner_rule(double t, std::span<const Complex> singularities, Index degree) {
    parts_.clear();
    if (t > 0) divide_range({-t, 0}, singularities, parts_);
    if (t < 1) divide_range({0, 1 - t}, singularities, parts_);
    rule_.clear();
    for (const RulePart& part : parts_) {
        const double share = oscillation_share(t + part.range.low, t + part.range.high);
        rule_.add(part, degree, share * degree, log_accuracy_);
    }
}

void SingularQuadrature::sample_kernels(const Panel& panel, double t, Point offset, Index kernels, bool is_own) {
    const double x = panel.parameter(t);
    samples_.reset(std::ssize(rule_.nodes), kernels);
    for (Index i = 0; i < samples_.rows(); ++i) {
        const double step = rule_.nodes[i];
        const Point d = offset - panel.segment->chord(x, panel.parameter_step(t, step));
        const double square = dot(d, d);
        const double pole = rule_.weights[i] / (2 * pi * square);
        samples_(i, logarithm) = is_own ? square / (step * step) : square;
        samples_(i, double_layer) = pole * dot(d, panel.normal(t + step));
        if (kernels <= gradient_x) continue;
        samples_(i, gradient_x) = pole * d.x;
        samples_(i, gradient_y) = pole * d.y;
    }
    kernels::take_logarithms(samples_.column(logarithm));
    for (Index i = 0; i < samples_.rows(); ++i) samples_(i, logarithm) *= rule_.weights[i] / 2;
}

void SingularQuadrature::add_sums(double t, RealView moments) {
    tabulate_legendre(rule_.nodes, t, moments.rows, legendre_);
    kernels::add_product(legendre_, samples_, moments, Form::transposed);
}

void SingularQuadrature::add_moments(const Panel& panel, const Position& target, const Singularity& singularity,
                                     RealView moments) {
    make_inner_rule(singularity.t, {&singularity.offset, 1}, moments.rows + panel.power);
    sample_kernels(panel, singularity.t, panel.offset_to(target, singularity.t), moments.columns, false);
    add_sums(singularity.t, moments);
}

// With log|s - t| taken out, the kernels are singular only at the other roots of s^power = t^power.
void SingularQuadrature::add_own_moments(const Panel& panel, double t, RealView moments) {
    const Complex other_root = std::polar(t, 2 * pi / panel.power) - t;
    make_inner_rule(t, {&other_root, panel.power > 1 ? 1U : 0U}, moments.rows + panel.power);
    sample_kernels(panel, t, {}, moments.columns, true);
    add_sums(t, moments);
    add_log_moments(t, moments.column(logarithm));
}

RealMatrix SingularQuadrature::target_weights(const Panel& panel, int nodes, const Position& target,
                                              const Singularity& singularity, Index kernels) {
    RealMatrix moments(nodes, kernels);
    add_moments(panel, target, singularity, moments);
    return product(gauss_rule(nodes).to_legendre, moments, Form::transposed);
}

Rule SingularQuadrature::outer_rule(const Panel& target, int target_nodes, const Panel& source, int source_nodes) {
    const auto singular_at = [&](Point end) -> Complex {
        if (end == target.first) return 0;
        if (end == target.last) return 1;
        const Singularity singularity = target.singularity({end, {}});
        return singularity.t + singularity.offset;
    };
    parts_.clear();
    divide_range({0, 1}, std::array{singular_at(source.first), singular_at(source.last)}, parts_);
    // Beside the source panel, the inner integrals oscillate as its polynomials do.
    const auto shadow = [&](double t) { return source.singularity(target.position(t)).t; };
    Rule rule;
    for (const RulePart& part : parts_) {
        const double own = target_nodes * oscillation_share(part.range.low, part.range.high);
        const double cast = source_nodes * oscillation_share(shadow(part.range.low), shadow(part.range.high));
        rule.add(part, target_nodes + 2 * cast, own + cast, log_accuracy_);
    }
    // A node that rounds to an end would lie on the source panel. Its weight is below rounding too.
    for (double& t : rule.nodes) t = std::min(t, std::nextafter(1.0, 0.0));
    return rule;
}

PairWeights SingularQuadrature::pair_weights(const Panel& target, int target_nodes, const Panel& source,
                                             int source_nodes) {
    const Rule outer = outer_rule(target, target_nodes, source, source_nodes);
    const Index count = std::ssize(outer.nodes);
    // The moments of the logarithm for all outer nodes, then those of the double layer.
    RealMatrix inner(source_nodes, 2 * count);
    for (Index i = 0; i < count; ++i) {
        const RealView moments{&inner(0, i), source_nodes, 2, count * source_nodes};
        if (&target == &source) {
            add_own_moments(source, outer.nodes[i], moments);
        } else {
            const Position position = target.position(outer.nodes[i]);
            add_moments(source, position, source.singularity(position), moments);
        }
    }

    tabulate_legendre(outer.nodes, 0, target_nodes, legendre_);
    RealMatrix lagrange = product(legendre_, gauss_rule(target_nodes).to_legendre);
    for (Index a = 0; a < target_nodes; ++a) {
        for (Index i = 0; i < count; ++i) lagrange(i, a) *= outer.weights[i];
    }
    const auto weights = [&](LaplaceKernel kernel) {
        const RealMatrix tested = product(inner.view().middle_columns(kernel * count, count), lagrange);
        return product(tested, gauss_rule(source_nodes).to_legendre, Form::transposed);
    };
    return {weights(logarithm), weights(double_layer)};
}

}  // namespace gemsem::outline
