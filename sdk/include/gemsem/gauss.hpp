// Gauss-Legendre rules, and the Legendre series that their nodes define.
#pragma once

#include <vector>

#include "gemsem/matrix.hpp"

namespace gemsem {

/// A rule on [-1, 1], with ascending nodes.
struct GaussRule {
    std::vector<double> nodes;
    std::vector<double> weights;
    /// Takes the values at the nodes to the coefficients of their interpolant in P_0, P_1, ...
    RealMatrix to_legendre;
};

/// The rule of this many nodes. It is computed once and lives for ever. Concurrent.
const GaussRule& gauss_rule(int count);

/// How far the interpolant is from the function, judged by its last Legendre coefficients. `values` has a row per
/// component and a column per node; the worst component counts.
double interpolation_error(const GaussRule& rule, ConstComplexView values);

}  // namespace gemsem
