#include "cluster/block.hpp"

#include <fmt/format.h>

#include "gemsem/assert.hpp"
#include "support/finite.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {

Block::Block(ComplexMatrix entries) : entries_(std::move(entries)), diagonal_(gemsem::is_diagonal(entries_)) {}

void Block::add_product(ConstComplexView x, ComplexView result, Form form) const {
    const bool is_plain = form == Form::plain;
    GEMSEM_ASSERT(form != Form::adjoint && x.columns == result.columns);
    GEMSEM_ASSERT(x.rows == (is_plain ? entries_.columns() : entries_.rows()));
    GEMSEM_ASSERT(result.rows == (is_plain ? entries_.rows() : entries_.columns()));
    if (!diagonal_) return kernels::add_product(entries_, x, result, form);
    const Index count = std::min(entries_.rows(), entries_.columns());
    for (Index j = 0; j < x.columns; ++j) {
        for (Index i = 0; i < count; ++i) result(i, j) += entries_(i, i) * x(i, j);
    }
}

ComplexMatrix Block::times(ConstComplexView x, Form form) const {
    ComplexMatrix result(form == Form::plain ? entries_.rows() : entries_.columns(), x.columns);
    add_product(x, result, form);
    return result;
}

ComplexMatrix Block::right_multiply(ConstComplexView x) const {
    GEMSEM_ASSERT(x.columns <= entries_.rows());
    const Index skipped = (entries_.rows() - x.columns) / 2;
    const ConstComplexView middle =
        entries_.view().block(skipped, skipped, x.columns, entries_.columns() - 2 * skipped);
    if (!diagonal_) return product(x, middle);
    ComplexMatrix result(x.rows, middle.columns);
    for (Index j = 0; j < std::min(x.columns, middle.columns); ++j) {
        const Complex factor = middle(j, j);
        for (Index i = 0; i < x.rows; ++i) result(i, j) = x(i, j) * factor;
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
    ComplexMatrix system(shape.unknowns, shape.unknowns);
    ComplexMatrix forcing(shape.unknowns, shape.orders());
    ComplexMatrix outgoing(shape.orders(), shape.unknowns);
    call_plugin(shape.type, [&] { shape.solver->blocks(k, {system, forcing, outgoing}); });
    require_finite(shape, system, "its block M", k);
    require_finite(shape, forcing, "its block B", k);
    require_finite(shape, outgoing, "its block C", k);
    return {Block(std::move(system)), Block(std::move(forcing)), Block(std::move(outgoing))};
}

Block interior_block(const Shape& shape, Complex k) {
    ComplexMatrix interior(shape.orders(), shape.unknowns);
    call_plugin(shape.type, [&] { shape.bessel->interior(k, interior); });
    require_finite(shape, interior, "its block D", k);
    return Block(std::move(interior));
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
