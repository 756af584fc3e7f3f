// The kernels of the single and the double layer between two sets of points, on the processor's widest vectors.
#pragma once

#include "gemsem/detail/vector_clones.hpp"
#include "gemsem/detail/wall_kernels.hpp"
#include "gemsem/green.hpp"

namespace gemsem {

/// a b, without the recovery of infinities from NaN, which keeps a loop from being vectorised.
constexpr Complex times(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// Sets each entry to entry(row, column), in a vectorised loop. The function should hold copies of what it reads, and
/// must not read the matrix.
template <class Entry>
[[gnu::flatten]] GEMSEM_VECTOR_CLONES void write_entries(Entry entry, ComplexView matrix) {
    for (Index j = 0; j < matrix.columns; ++j) {
        auto* column = reinterpret_cast<double*>(&matrix(0, j));
        GEMSEM_INDEPENDENT_STEPS
        for (Index i = 0; i < matrix.rows; ++i) {
            const Complex value = entry(i, j);
            column[2 * i] = value.real();
            column[2 * i + 1] = value.imag();
        }
    }
}

/// The real and the imaginary part of a complex matrix. Loops over them vectorise better than those over its entries.
struct ComplexParts {
    RealView real;
    RealView imag;

    Complex operator()(Index row, Index column) const { return {real(row, column), imag(row, column)}; }
    void set(Index row, Index column, Complex value) const {
        real(row, column) = value.real();
        imag(row, column) = value.imag();
    }
    /// Adds a real matrix of the same size.
    void add_real(ConstRealView other) const;
};

/// The memory for them.
class PartsBuffer {
public:
    /// The entries have no particular values, and earlier parts from this buffer are no longer valid.
    ComplexParts take(Index rows, Index columns) {
        if (std::ssize(values_) < 2 * rows * columns) values_.resize(2 * rows * columns);
        return {{values_.data(), rows, columns, rows}, {values_.data() + rows * columns, rows, columns, rows}};
    }

private:
    std::vector<double> values_;
};

/// Matrices with a row for each point x and a column for each point y. They are fastest with some thousand entries,
/// which stay in the cache. It keeps work space, and so belongs to one thread.
class LayerKernels {
public:
    /// The table must outlive it.
    explicit LayerKernels(const GreenTable& green) : green_(green) {}

    /// Evaluates G(|x - y|). The points must stay in place until the next evaluation.
    void evaluate(std::span<const Point> rows, std::span<const Point> columns);
    /// The same with GreenTable::split: these weights stand for log r, and the derivatives lack Laplace's kernel. Their
    /// columns must follow each other without gaps.
    void evaluate(std::span<const Point> rows, std::span<const Point> columns, ConstRealView log_weights);
    /// Changes one row to that form.
    void split_row(Index row, std::span<const double> log_weights);

    ComplexParts single() const { return values_; }
    /// m . grad G with respect to x, for a vector m in each row.
    ComplexParts row_derivative(std::span<const Point> directions, PartsBuffer& buffer) const;
    /// The same with respect to y, for a vector in each column.
    ComplexParts column_derivative(std::span<const Point> directions, PartsBuffer& buffer) const;

private:
    /// Returns the squares of the distances, by columns.
    std::span<const double> move_to(std::span<const Point> rows, std::span<const Point> columns);
    kernels::GreenPolynomials polynomials() const;

    const GreenTable& green_;
    std::span<const Point> rows_;
    std::span<const Point> columns_;
    std::vector<double> squares_;
    PartsBuffer value_buffer_;
    PartsBuffer slope_buffer_;
    ComplexParts values_;
    ComplexParts slopes_;  ///< G'/r, or Psi
};

}  // namespace gemsem
