// Resolves a function of one variable by polynomials on pieces, and integrates it against waves.
//
// A piece is sampled at its Chebyshev points, ends included, and is halved until its last Chebyshev coefficients are
// small. So the pieces close in on every jump and kink, and Gauss rules on them converge as for a smooth function.
#pragma once

#include <functional>

#include "gemsem/matrix.hpp"

namespace gemsem {

struct PolynomialPiece {
    Interval range;
    double size = 0;        ///< the largest modulus that was sampled
    double error = 0;       ///< of the polynomial
    int degree = 0;         ///< higher coefficients do not matter
    bool singular = false;  ///< whether the coefficients fall as slowly as at a jump or a kink
};

/// Gives a row per argument and a column per component. The worst component counts.
using Sampler = std::function<RealMatrix(std::span<const double>)>;

/// A piece is good enough if it meets either error.
struct PiecewiseGoal {
    double pointwise = 0;
    double integral = 0;  ///< the error times the width
};

/// The pieces between ascending breakpoints, in order. Where the work runs out, their errors say what was reached.
std::vector<PolynomialPiece> resolve_piecewise(const Sampler& function, std::span<const double> breakpoints,
                                               PiecewiseGoal goal);

/// Whether a jump or a kink has drawn the pieces in below this width. A faint smooth tail may look singular too, but
/// only on wide pieces.
bool has_singularity(std::span<const PolynomialPiece> pieces, double width);

/// The ends of `count` equal parts.
std::vector<double> even_breakpoints(Interval range, Index count);

struct LineRule {
    std::vector<double> nodes;
    std::vector<double> weights;
};

/// Gauss rules for the function times any wave up to this wavenumber, to this relative tolerance.
LineRule gauss_rules(std::span<const PolynomialPiece> pieces, double wavenumber, double tolerance);

}  // namespace gemsem
