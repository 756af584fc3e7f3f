// A matrix that owns its numbers. Only its views cross between the host and a plugin.
#pragma once

#include <algorithm>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

/// Copies between views of one size.
template <class From, class To>
void copy(MatrixView<From> from, MatrixView<To> to) {
    for (Index j = 0; j < from.columns; ++j) std::copy_n(from.column(j).data(), from.rows, to.column(j).data());
}

template <class T>
class Matrix {
public:
    Matrix() = default;
    /// Filled with zeros.
    Matrix(Index rows, Index columns) : rows_(rows), columns_(columns), values_(rows * columns) {}
    explicit Matrix(MatrixView<const T> other) : rows_(other.rows), columns_(other.columns) {
        values_.reserve(rows_ * columns_);
        for (Index j = 0; j < columns_; ++j)
            values_.insert(values_.end(), other.column(j).begin(), other.column(j).end());
    }

    Index rows() const { return rows_; }
    Index columns() const { return columns_; }
    T& operator()(Index row, Index column) { return values_[row + column * rows_]; }
    const T& operator()(Index row, Index column) const { return values_[row + column * rows_]; }
    std::span<T> column(Index j) { return view().column(j); }
    std::span<const T> column(Index j) const { return view().column(j); }
    std::span<T> values() { return values_; }
    std::span<const T> values() const { return values_; }

    MatrixView<T> view() { return {values_.data(), rows_, columns_, rows_}; }
    MatrixView<const T> view() const { return {values_.data(), rows_, columns_, rows_}; }
    operator MatrixView<T>() { return view(); }
    operator MatrixView<const T>() const { return view(); }

    /// Takes a new size and fills with zeros, keeping the memory where it is large enough.
    void reset(Index rows, Index columns) {
        rows_ = rows;
        columns_ = columns;
        values_.clear();
        values_.resize(rows * columns);
    }

private:
    Index rows_ = 0;
    Index columns_ = 0;
    std::vector<T> values_;
};

using ComplexMatrix = Matrix<Complex>;
using RealMatrix = Matrix<double>;

}  // namespace gemsem
