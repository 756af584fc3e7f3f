// A body's blocks at one wavenumber. Those of a round body are diagonal or block diagonal, and others may be sparse
// too.
#pragma once

#include "cluster/cluster.hpp"
#include "gemsem/bessel.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem {

/// A matrix that keeps only its nonzero entries if they are few.
class Block {
public:
    struct Entry {
        Index row = 0;
        Index column = 0;
        Complex value;
    };

    Block() = default;
    explicit Block(ComplexMatrix entries);
    /// The block diagonal matrix of `count` blocks of one size, which stand side by side in `blocks`.
    static Block block_diagonal(ConstComplexView blocks, Index count);

    Index rows() const { return rows_; }
    Index columns() const { return columns_; }
    bool is_sparse() const { return dense_.rows() == 0; }
    bool is_diagonal() const { return diagonal_; }
    bool is_finite() const;
    /// Of a sparse block, column by column.
    std::span<const Entry> nonzeros() const { return nonzeros_; }
    /// Writes the middle of this block, as much as a zeroed matrix holds. So it leaves out the highest orders.
    void write_to(ComplexView matrix) const;
    ComplexMatrix dense() const;
    /// The Euclidean norm of one row.
    double row_norm(Index row) const;

    /// form(this) x, for the plain or the transposed form.
    ComplexMatrix times(ConstComplexView x, Form form = Form::plain) const;
    /// result += form(this) x
    void add_product(ConstComplexView x, ComplexView result, Form form = Form::plain) const;
    /// x times this block, less as many of the highest orders, on both sides, as x lacks columns.
    ComplexMatrix right_multiply(ConstComplexView x) const;

private:
    void add_nonzeros(std::span<const Complex> values, Index first_row, Index column);

    Index rows_ = 0;
    Index columns_ = 0;
    ComplexMatrix dense_;
    std::vector<Entry> nonzeros_;
    bool diagonal_ = true;
};

/// The scale h_n of a shape's waves, which may lie far outside the range of a double.
class WaveScale {
public:
    WaveScale(Complex z, int order);

    int order() const { return static_cast<int>(inverses_.size()) - 1; }
    /// 1 / h_n = inverse(n) 2^-exponent(n)
    Complex inverse(int n) const { return inverses_[std::abs(n)]; }
    int exponent(int n) const { return exponents_[std::abs(n)]; }
    /// 1 / h_n, which is 0 where h_n is too large.
    Complex reciprocal(int n) const { return BesselSequence::unscale(inverse(n), -exponent(n)); }

private:
    std::vector<Complex> inverses_;
    std::vector<int> exponents_;
};

/// In the body's frame.
struct ShapeBlocks {
    Block system;
    Block forcing;
    Block outgoing;
};

ShapeBlocks shape_blocks(const Shape& shape, Complex k);
/// The block D of a shape that has an interior.
Block interior_block(const Shape& shape, Complex k);

/// Multiplies the coefficient of order n by exp(i n angle), in every column.
void rotate_orders(ComplexView coefficients, double angle);

/// The same for a matrix between coefficients, in its rows and in its columns.
void rotate_both(ComplexView matrix, double row_angle, double column_angle);

/// Exchanges the orders n and -n of every body.
void reverse_orders(const Cluster& cluster, ComplexView coefficients);

/// sum += term. A term without rows counts as zero.
void add_to(ConstComplexView term, ComplexView sum);
void negate(ComplexView matrix);
ComplexMatrix identity_matrix(Index size);

/// Fails the run, by the plugin's name, unless every entry is finite.
void require_finite(const Shape& shape, ConstComplexView values, std::string_view what, Complex k);

}  // namespace gemsem
