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
};

/// A row per node and a column per target.
struct TargetWeights {
    RealMatrix logarithm;     ///< integrate a smooth function times log r
    RealMatrix double_layer;  ///< for k = 0
};

class CloseWeights {
public:
    CloseWeights(const Boundary& boundary, double tolerance);

    TargetWeights operator()(std::span<const Target> targets) const;

private:
    std::vector<Complex> close_roots(Point target) const;
    void smooth_parts(const Target& target, std::span<const Complex> roots, std::span<double> logarithm,
                      std::span<double> double_layer) const;

    const Boundary& boundary_;
    double strip_;                ///< roots farther from the real axis leave the trapezoidal rule accurate
    std::vector<Complex> turns_;  ///< exp(i s) at the nodes
    RealMatrix harmonics_;        ///< cos(ms) and sin(ms) at the nodes, for m = 1..M
};

}  // namespace curve
