// The interpolative decomposition A = A(:, skeleton) V: a few columns of a matrix give all the others.
//
// Cholesky's method with pivoting on A^H A picks the same columns as QR with pivoting on A, and leaves nearly all the
// work to one matrix product. It loses half the digits, which a preconditioner can spare.
#pragma once

#include "gemsem/linalg.hpp"

namespace gemsem {

struct ColumnSkeleton {
    std::vector<Index> columns;
    ComplexMatrix interpolation;  ///< V: skeleton columns x all columns
};

/// Each column is given with an error whose length is below `tolerance`, or at most 1e-7 of the longest column.
ColumnSkeleton column_skeleton(ConstComplexView matrix, double tolerance);

}  // namespace gemsem
