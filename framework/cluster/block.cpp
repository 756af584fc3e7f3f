#include "cluster/block.hpp"

#include <fmt/core.h>

#include "support/plugin_call.hpp"

namespace gemsem {

Block::Block(ComplexMatrix entries) : entries_(std::move(entries)) {
    for (Index j = 0; j < entries_.columns() && diagonal_; ++j) {
        const std::span<const Complex> column = entries_.column(j);
        const auto nonzero = std::ranges::count_if(column, [](Complex value) { return value != 0.0; });
        diagonal_ = nonzero == (j < entries_.rows() && column[j] != 0.0 ? 1 : 0);
    }
}

ComplexMatrix Block::times(ConstComplexView x, Form form) const {
    if (!diagonal_) return product(entries_, x, form);
    ComplexMatrix result(form == Form::plain ? entries_.rows() : entries_.columns(), x.columns);
    const Index count = std::min(entries_.rows(), entries_.columns());
    for (Index j = 0; j < x.columns; ++j) {
        for (Index i = 0; i < count; ++i) result(i, j) = entries_(i, i) * x(i, j);
    }
    return result;
}

ComplexMatrix Block::after(ConstComplexView x) const {
    const Index skipped = (entries_.rows() - x.columns) / 2;
    const ConstComplexView middle = entries_.view().block(skipped, skipped, x.columns, x.columns);
    if (!diagonal_) return product(x, middle);
    ComplexMatrix result(x);
    for (Index j = 0; j < x.columns; ++j) {
        for (Complex& value : result.column(j)) value *= middle(j, j);
    }
    return result;
}

BlockInverse::BlockInverse(const Block& block) {
    if (!block.is_diagonal()) {
        factors_ = Lu(block.entries());
        return;
    }
    for (Index i = 0; i < block.entries().rows(); ++i) reciprocals_.push_back(1.0 / block.entries()(i, i));
}

void BlockInverse::solve(ComplexView b, Form form) const {
    if (reciprocals_.empty()) return form == Form::plain ? factors_.solve(b) : factors_.solve_transposed(b);
    for (Index j = 0; j < b.columns; ++j) {
        for (Index i = 0; i < b.rows; ++i) b(i, j) *= reciprocals_[i];
    }
}

double BlockInverse::log_modulus() const {
    double sum = factors_.log_determinant().real();
    for (const Complex value : reciprocals_)
        sum -= std::log(value.real() * value.real() + value.imag() * value.imag()) / 2;
    return sum;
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

void turn_orders(ComplexView coefficients, double angle) {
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

void require_finite(const Shape& shape, ConstComplexView values, std::string_view what, Complex k) {
    double sum = 0;  // 0 x is NaN for NaN and for infinity
    for (Index j = 0; j < values.columns; ++j) {
        const std::span<const Complex> column = values.column(j);
#pragma omp simd reduction(+ : sum)
        for (std::size_t i = 0; i < column.size(); ++i) sum += 0 * column[i].real() + 0 * column[i].imag();
    }
    if (sum == 0) return;
    blame_plugin(shape.type,
                 fmt::format("returned NaN or infinity in {} at k = {:.6g}{:+.6g}i", what, k.real(), k.imag()));
}

}  // namespace gemsem
