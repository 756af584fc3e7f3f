// Product integration. Helmholtz's kernels are sums of smooth functions times Laplace's kernels,
//
//     log r,     d.N / (2 pi r^2),     d / (2 pi r^2),
//
// with d the vector from the source to the target, r its length and N the panel's `normal`. These weights integrate
// each of them times the polynomial through a panel's Gauss nodes. They do not depend on the wavenumber.
#pragma once

#include "graded_rule.hpp"
#include "panel.hpp"

namespace gemsem::outline {

/// The columns of a matrix of weights.
enum LaplaceKernel : Index { logarithm, double_layer, gradient_x, gradient_y };

/// For the integral over two panels: a row for each node of the target panel, a column for each of the source panel.
struct PairWeights {
    RealMatrix logarithm;
    RealMatrix double_layer;
};

/// It keeps work space, and so belongs to one thread.
class SingularQuadrature {
public:
    explicit SingularQuadrature(double accuracy) : log_accuracy_(-std::log(accuracy)) {}

    /// A row for each of the panel's `nodes`, and a column for each of the first `kernels`. The target is off the wall.
    RealMatrix target_weights(const Panel& panel, int nodes, const Position& target, const Singularity& singularity,
                              Index kernels);
    /// The panels may be one and the same object.
    PairWeights pair_weights(const Panel& target, int target_nodes, const Panel& source, int source_nodes);

private:
    /// The integrals against the Legendre polynomials, a row for each, are added to `moments`.
    void add_moments(const Panel& panel, const Position& target, const Singularity& singularity, RealView moments);
    void add_own_moments(const Panel& panel, double t, RealView moments);
    void make_inner_rule(double t, std::span<const Complex> singularities, Index degree);
    /// For a target on the panel itself, the logarithm is that of the distance over the step in t.
    void sample_kernels(const Panel& panel, double t, Point offset, Index kernels, bool is_own);
    void add_sums(double t, RealView moments);
    Rule outer_rule(const Panel& target, int target_nodes, const Panel& source, int source_nodes);

    double log_accuracy_;
    std::vector<RulePart> parts_;
    Rule rule_;           ///< its nodes are steps from the t that is nearest to the target
    RealMatrix samples_;  ///< the kernels at the rule's nodes, times the weights
    RealMatrix legendre_;
};

}  // namespace gemsem::outline
