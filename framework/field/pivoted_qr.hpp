// A(:, columns) = Q R, with the columns picked one by one as the farthest from the span of those before (Gram-Schmidt
// with column pivoting). That keeps the factors small with which the picked columns give the others.
#pragma once

#include "gemsem/linalg.hpp"

namespace gemsem {

template <class T>
struct PivotedQr {
    std::vector<Index> columns;
    Matrix<T> q;  ///< orthonormal
    Matrix<T> r;  ///< Q^H A, for all the columns of A

    /// Overwrites the components Q^H b of some vectors with the factors by which the picked columns give them.
    void to_factors(MatrixView<T> components) const;
};

/// Stops when every column is within `tolerance` of the span, or when `most` are picked.
template <class T>
PivotedQr<T> pivoted_qr(Matrix<T> matrix, double tolerance, Index most);

/// Takes the part along the orthonormal columns of `basis` out of `vectors`, and returns its components.
template <class T>
Matrix<T> remove_span(MatrixView<const T> basis, MatrixView<T> vectors);

}  // namespace gemsem
