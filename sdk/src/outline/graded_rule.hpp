// Composite Gauss rules for a polynomial times a function that is singular on or near the interval.
#pragma once

#include <vector>

#include "gemsem/matrix.hpp"

namespace gemsem::outline {

/// A part of the interval on which one Gauss rule converges quickly.
struct RulePart {
    Interval range;
    double bernstein_radius = 0;  ///< of the nearest singularity that does not touch it
    int touched_end = 0;          ///< -1 or 1 if a singularity lies on its low or its high end
};

/// Divides the range, by factors of four towards the singularities. One that is real must lie on an end or outside.
void divide_range(Interval range, std::span<const Complex> singularities, std::vector<RulePart>& parts);

/// How much of its oscillation a polynomial on [0, 1] has between two points: 1 for the whole interval.
double oscillation_share(double from, double to);

struct Rule {
    std::vector<double> nodes;
    std::vector<double> weights;

    void clear();
    /// Adds the nodes that a part needs for `log_accuracy` = -log(error). The polynomial has `degree` in all, and
    /// `local_degree` is that times its share of oscillation here. A touched end may hold t log t.
    void add(const RulePart& part, double degree, double local_degree, double log_accuracy);
};

/// table(i, n) = P_n(2 t_i - 1), with t_i = origin + nodes[i], for n < count.
void tabulate_legendre(std::span<const double> nodes, double origin, Index count, RealMatrix& table);

}  // namespace gemsem::outline
