#include "cluster/block.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstdint>

#include "gemsem/assert.hpp"
#include "gemsem/decoupled_orders.hpp"
#include "gemsem/detail/vector_clones.hpp"
#include "support/finite.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {

namespace {

/// A dense product is about this many times quicker for each entry than a sparse one.
constexpr Index dense_advantage = 8;
/// A block that averages more entries in each row or column is taken as dense without a look at the rest.
constexpr Index most_in_line = 4;

/// The entries of a column are looked at this many at a time, which passes over zeros at the speed of vectors.
constexpr Index scanned_at_once = 8;

/// The first entry from `start` on that may not be zero.
GEMSEM_VECTOR_CLONES Index skip_zeros(std::span<const Complex> values, Index start) {
    for (; start + scanned_at_once <= std::ssize(values); start += scanned_at_once) {
        const auto* parts = reinterpret_cast<const double*>(&values[start]);
        std::uint64_t bits = 0;
        for (Index i = 0; i < 2 * scanned_at_once; ++i) bits |= std::bit_cast<std::uint64_t>(parts[i]);
        if (bits != 0) break;
    }
    return start;
}

/// The solver of a shape whose orders decouple gives the blocks on the diagonal side by side.
ComplexMatrix room_for_block(const Shape& shape, Index rows, Index columns) {
    return {shape.decoupled != nullptr ? rows / shape.orders() : rows, columns};
}

Block given_block(const Shape& shape, ComplexMatrix given, std::string_view what, Complex k) {
    Block block = shape.decoupled != nullptr ? Block::block_diagonal(given, shape.orders()) : Block(std::move(given));
    if (!block.is_finite()) require_finite(shape, block.dense(), what, k);
    return block;
}

}  // namespace

Block::Block(ComplexMatrix entries) : rows_(entries.rows()), columns_(entries.columns()) {
    const Index most =
        std::max(rows_, columns_) * std::clamp<Index>(std::min(rows_, columns_) / dense_advantage, 1, most_in_line);
    nonzeros_.reserve(2 * std::max(rows_, columns_));
    for (Index j = 0; j < columns_ && std::ssize(nonzeros_) <= most; ++j) add_nonzeros(entries.column(j), 0, j);
    if (std::ssize(nonzeros_) <= most) return;
    nonzeros_ = std::vector<Entry>();
    dense_ = std::move(entries);
}

Block Block::block_diagonal(ConstComplexView blocks, Index count) {
    GEMSEM_ASSERT(count > 0 && blocks.columns % count == 0);
    Block result;
    result.rows_ = count * blocks.rows;
    result.columns_ = blocks.columns;
    result.nonzeros_.reserve(blocks.rows * blocks.columns);
    const Index width = blocks.columns / count;
    for (Index i = 0; i < count; ++i) {
        for (Index j = i * width; j < (i + 1) * width; ++j) result.add_nonzeros(blocks.column(j), i * blocks.rows, j);
    }
    return result;
}

void Block::add_nonzeros(std::span<const Complex> values, Index first_row, Index column) {
    for (Index i = skip_zeros(values, 0); i < std::ssize(values); i = skip_zeros(values, i)) {
        for (const Index end = std::min(i + scanned_at_once, std::ssize(values)); i < end; ++i) {
            if (values[i] == 0.0) continue;
            nonzeros_.push_back({first_row + i, column, values[i]});
            diagonal_ = diagonal_ && first_row + i == column;
        }
    }
}

bool Block::is_finite() const {
    const auto is_finite_entry = [](const Entry& entry) { return gemsem::is_finite(entry.value); };
    return all_finite(dense_) && std::ranges::all_of(nonzeros_, is_finite_entry);
}

void Block::write_to(ComplexView matrix) const {
    GEMSEM_ASSERT(matrix.rows <= rows_ && matrix.columns <= columns_);
    const Index first_row = (rows_ - matrix.rows) / 2;
    const Index first_column = (columns_ - matrix.columns) / 2;
    if (!is_sparse()) return copy(dense_.view().block(first_row, first_column, matrix.rows, matrix.columns), matrix);
    for (const Entry& entry : nonzeros_) {
        const Index i = entry.row - first_row;
        const Index j = entry.column - first_column;
        if (i >= 0 && i < matrix.rows && j >= 0 && j < matrix.columns) matrix(i, j) = entry.value;
    }
}

ComplexMatrix Block::dense() const {
    if (!is_sparse()) return dense_;
    ComplexMatrix matrix(rows_, columns_);
    write_to(matrix);
    return matrix;
}

double Block::row_norm(Index row) const {
    if (!is_sparse()) return frobenius_norm(dense_.view().middle_rows(row, 1));
    double norm = 0;
    auto entry = diagonal_ ? std::ranges::lower_bound(nonzeros_, row, {}, &Entry::row) : nonzeros_.begin();
    for (; entry != nonzeros_.end() && (!diagonal_ || entry->row == row); ++entry) {
        if (entry->row == row) norm = std::hypot(norm, std::abs(entry->value));
    }
    return norm;
}

void Block::add_product(ConstComplexView x, ComplexView result, Form form) const {
    const bool is_plain = form == Form::plain;
    GEMSEM_ASSERT(form != Form::adjoint && x.columns == result.columns);
    GEMSEM_ASSERT(x.rows == (is_plain ? columns_ : rows_) && result.rows == (is_plain ? rows_ : columns_));
    if (!is_sparse()) return kernels::add_product(dense_, x, result, form);
    const auto from = is_plain ? &Entry::column : &Entry::row;
    const auto to = is_plain ? &Entry::row : &Entry::column;
    for (Index j = 0; j < x.columns; ++j) {
        for (const Entry& entry : nonzeros_) result(entry.*to, j) += entry.value * x(entry.*from, j);
    }
}

ComplexMatrix Block::times(ConstComplexView x, Form form) const {
    ComplexMatrix result(form == Form::plain ? rows_ : columns_, x.columns);
    add_product(x, result, form);
    return result;
}

ComplexMatrix Block::right_multiply(ConstComplexView x) const {
    GEMSEM_ASSERT(x.columns <= rows_);
    const Index skipped = (rows_ - x.columns) / 2;
    const Index width = columns_ - 2 * skipped;
    if (!is_sparse()) return product(x, dense_.view().block(skipped, skipped, x.columns, width));
    ComplexMatrix result(x.rows, width);
    for (const Entry& entry : nonzeros_) {
        const Index from = entry.row - skipped;
        const Index to = entry.column - skipped;
        if (from < 0 || from >= x.columns || to < 0 || to >= width) continue;
        const Complex factor = entry.value;
        for (Index i = 0; i < x.rows; ++i) result(i, to) += x(i, from) * factor;
    }
    return result;
}

WaveScale::WaveScale(Complex z, int order) {
    const BesselSequence sequence(z, order);
    for (int n = 0; n <= order; ++n) {
        inverses_.push_back(1.0 / sequence.scaled_h2(n));
        exponents_.push_back(sequence.exponent(n));
    }
}

ShapeBlocks shape_blocks(const Shape& shape, Complex k) {
    ComplexMatrix system = room_for_block(shape, shape.unknowns, shape.unknowns);
    ComplexMatrix forcing = room_for_block(shape, shape.unknowns, shape.orders());
    ComplexMatrix outgoing = room_for_block(shape, shape.orders(), shape.unknowns);
    call_plugin(shape.type, [&] {
        const Blocks blocks{system, forcing, outgoing};
        shape.decoupled != nullptr ? shape.decoupled->order_blocks(k, blocks) : shape.solver->blocks(k, blocks);
    });
    return {given_block(shape, std::move(system), "its block M", k),
            given_block(shape, std::move(forcing), "its block B", k),
            given_block(shape, std::move(outgoing), "its block C", k)};
}

Block interior_block(const Shape& shape, Complex k) {
    ComplexMatrix interior = room_for_block(shape, shape.orders(), shape.unknowns);
    call_plugin(shape.type, [&] {
        shape.decoupled != nullptr ? shape.decoupled->order_interior(k, interior) : shape.bessel->interior(k, interior);
    });
    return given_block(shape, std::move(interior), "its block D", k);
}

void rotate_orders(ComplexView coefficients, double angle) {
    if (angle == 0) return;
    const Index order = coefficients.rows / 2;
    const Complex step = std::polar(1.0, angle);
    Complex phase = 1;
    for (Index n = 1; n <= order; ++n) {
        phase *= step;
        for (Index j = 0; j < coefficients.columns; ++j) {
            coefficients(order + n, j) *= phase;
            coefficients(order - n, j) *= std::conj(phase);
        }
    }
}

void rotate_both(ComplexView matrix, double row_angle, double column_angle) {
    rotate_orders(matrix, row_angle);
    const Index order = matrix.columns / 2;
    for (Index n = -order; n <= order && column_angle != 0; ++n) {
        const Complex phase = std::polar(1.0, n * column_angle);
        for (Complex& value : matrix.column(n + order)) value *= phase;
    }
}

void reverse_orders(const Cluster& cluster, ComplexView coefficients) {
    GEMSEM_ASSERT(coefficients.rows == cluster.orders);
    for (Index j = 0; j < coefficients.columns; ++j) {
        for (Index b = 0; b < cluster.size(); ++b) std::ranges::reverse(cluster.orders_of(b, coefficients).column(j));
    }
}

void add_to(ConstComplexView term, ComplexView sum) {
    GEMSEM_ASSERT(term.rows == 0 || (term.rows == sum.rows && term.columns == sum.columns));
    for (Index j = 0; j < term.columns; ++j) {
        for (Index i = 0; i < term.rows; ++i) sum(i, j) += term(i, j);
    }
}

void negate(ComplexView matrix) {
    for (Index j = 0; j < matrix.columns; ++j) {
        for (Complex& value : matrix.column(j)) value = -value;
    }
}

ComplexMatrix identity_matrix(Index size) {
    ComplexMatrix identity(size, size);
    for (Index i = 0; i < size; ++i) identity(i, i) = 1;
    return identity;
}

void require_finite(const Shape& shape, ConstComplexView values, std::string_view what, Complex k) {
    if (all_finite(values)) return;
    blame_plugin(shape.type,
                 fmt::format("returned NaN or infinity in {} at k = {:.6g}{:+.6g}i", what, k.real(), k.imag()));
}

}  // namespace gemsem
