// Quadrature weights for a target at any distance from the wall, zero included.
//
// Near the wall z(s) = x has a root s0 close to the real axis. With q = exp(+-i (s0 - s)), |q| <= 1, the kernels are
// log|1 - q| and q / (1 - q) plus smooth functions. Those two have known Fourier series, which are integrated exactly
// against the interpolant of the rest. No extra nodes are needed, however close the target is.
#pragma once

#include "boundary.hpp"

namespace curve {

struct Target {
    Point point;
    Side side = Side::outside;
    std::vector<Complex> roots;  ///< from CloseWeights::close_roots
};

/// A row per node and a column per target. They are over the trapezoidal rule's weight, so that they take the place of
/// the kernels' values.
struct TargetWeights {
    RealMatrix logarithm;     ///< integrate a smooth function times log r
    RealMatrix double_layer;  ///< for k = 0
};

class CloseWeights {
public:
    CloseWeights(const Boundary& boundary, double tolerance);

    /// The roots that are too near the real axis for the trapezoidal rule. A target with none needs no weights.
    std::vector<Complex> close_roots(Point target) const;
    TargetWeights operator()(std::span<const Target* const> targets) const;

private:
    /// Writes the squares whose logarithms are wanted, and the double layer.
    void smooth_parts(const Target& target, std::span<double> squares, std::span<double> double_layer) const;
    /// Adds the sums of Fourier series, which have a row for each m = 1..M and a column for each target.
    void add_series(ConstRealView of_cosines, ConstRealView of_sines, RealView weights) const;

    const Boundary& boundary_;
    double strip_;                         ///< roots farther from the real axis leave the trapezoidal rule accurate
    std::vector<double> squared_reaches_;  ///< a root is sought from each node that is this close to the target
    std::vector<Point> turns_;             ///< exp(i s) at the nodes
    RealMatrix cosines_;                   ///< cos(ms) for m = 1..M at the nodes 0..M, which mirror the others
    RealMatrix sines_;
};

}  // namespace curve
