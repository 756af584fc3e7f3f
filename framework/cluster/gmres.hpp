// GMRES (Saad and Schultz, 1986): x_n minimises |b - A x| over the span of b, A b, ..., A^(n-1) b.
//
// The Arnoldi process builds an orthonormal basis of that space by modified Gram-Schmidt, and Givens rotations keep the
// small least-squares problem triangular, so the residual is known at each step without forming x_n.
#pragma once

#include <functional>

#include "gemsem/matrix.hpp"

namespace gemsem {

struct GmresResult {
    ComplexMatrix solution;  ///< the best that was found, converged or not
    double residual = 0;     ///< |b - A x| / |b|
    Index steps = 0;
};

/// Solves A x = b for one column. It stops when the relative residual reaches `tolerance`, after `most_steps`, when the
/// space stops growing, or when `gives_up` says so. It keeps one vector for each step.
GmresResult gmres(const std::function<ComplexMatrix(ConstComplexView)>& apply, ConstComplexView b, double tolerance,
                  Index most_steps, const std::function<bool(Index steps, double residual)>& gives_up = {});

}  // namespace gemsem
