// grad G = (x - y) G'/r with respect to x, and its negative with respect to y.
#include "gemsem/detail/layer_kernels.hpp"

#include "gemsem/assert.hpp"
#include "gemsem/detail/vector_clones.hpp"

namespace gemsem {
namespace {

GEMSEM_VECTOR_CLONES void write_squared_distances(std::span<const Point> rows, std::span<const Point> columns,
                                                  RealView squares) {
    for (Index j = 0; j < squares.columns; ++j) {
        const Point source = columns[j];
        GEMSEM_INDEPENDENT_STEPS
        for (Index i = 0; i < squares.rows; ++i) squares(i, j) = dot(rows[i] - source, rows[i] - source);
    }
}

template <bool AtRows>
GEMSEM_VECTOR_CLONES void write_derivative(std::span<const Point> rows, std::span<const Point> columns,
                                           std::span<const Point> directions, ComplexParts slopes,
                                           ComplexParts result) {
    for (Index j = 0; j < result.real.columns; ++j) {
        const Point source = columns[j];
        const Point backwards = AtRows ? Point{} : -1 * directions[j];
        GEMSEM_INDEPENDENT_STEPS
        for (Index i = 0; i < result.real.rows; ++i) {
            const double factor = AtRows ? dot(rows[i] - source, directions[i]) : dot(rows[i] - source, backwards);
            result.real(i, j) = factor * slopes.real(i, j);
            result.imag(i, j) = factor * slopes.imag(i, j);
        }
    }
}

GEMSEM_VECTOR_CLONES void add_entries(ConstRealView terms, RealView sums) {
    for (Index j = 0; j < sums.columns; ++j) {
        GEMSEM_INDEPENDENT_STEPS
        for (Index i = 0; i < sums.rows; ++i) sums(i, j) += terms(i, j);
    }
}

/// A row for each entry, and a column for each part.
RealView list_of_entries(ComplexParts parts) {
    const Index size = parts.real.rows * parts.real.columns;
    return {parts.real.data, size, 2, size};
}

}  // namespace

void ComplexParts::add_real(ConstRealView other) const {
    GEMSEM_ASSERT(other.rows == real.rows && other.columns == real.columns);
    add_entries(other, real);
}

kernels::GreenPolynomials LayerKernels::polynomials() const {
    static_assert(GreenTable::terms == kernels::GreenPolynomials::terms);
    const auto as_matrix = [](const auto& table) {
        constexpr Index rows = sizeof(table[0]) / sizeof(double);
        return ConstRealView{reinterpret_cast<const double*>(table.data()), rows, std::ssize(table), rows};
    };
    return {as_matrix(green_.split_), as_matrix(green_.plain_), green_.modulus_, GreenTable::plain_start};
}

std::span<const double> LayerKernels::move_to(std::span<const Point> rows, std::span<const Point> columns) {
    rows_ = rows;
    columns_ = columns;
    values_ = value_buffer_.take(std::ssize(rows), std::ssize(columns));
    slopes_ = slope_buffer_.take(std::ssize(rows), std::ssize(columns));
    const std::size_t size = rows.size() * columns.size();
    if (squares_.size() < size) squares_.resize(size);
    write_squared_distances(rows, columns, {squares_.data(), std::ssize(rows), std::ssize(columns), std::ssize(rows)});
    return std::span(squares_).first(size);
}

void LayerKernels::evaluate(std::span<const Point> rows, std::span<const Point> columns) {
    const std::span<const double> squares = move_to(rows, columns);
    const RealView values = list_of_entries(values_);
    const RealView slopes = list_of_entries(slopes_);
    if (kernels::plain_green(polynomials(), squares, values, slopes)) return;
    for (Index i = 0; i < values.rows; ++i) {
        // Where two points meet, the caller is going to split the row.
        if (squares[i] == 0) continue;
        const auto [value, slope] = green_.plain(std::sqrt(squares[i]));
        values(i, 0) = value.real();
        values(i, 1) = value.imag();
        slopes(i, 0) = slope.real();
        slopes(i, 1) = slope.imag();
    }
}

void LayerKernels::evaluate(std::span<const Point> rows, std::span<const Point> columns, ConstRealView log_weights) {
    GEMSEM_ASSERT(log_weights.rows == std::ssize(rows) && log_weights.columns == std::ssize(columns));
    GEMSEM_ASSERT(log_weights.stride == log_weights.rows);
    const std::span<const double> squares = move_to(rows, columns);
    const bool is_covered = kernels::split_green(polynomials(), squares, {log_weights.data, squares.size()},
                                                 list_of_entries(values_), list_of_entries(slopes_));
    GEMSEM_ASSERT(is_covered);
}

void LayerKernels::split_row(Index row, std::span<const double> log_weights) {
    GEMSEM_ASSERT(row < std::ssize(rows_) && log_weights.size() == columns_.size());
    for (Index j = 0; j < std::ssize(columns_); ++j) {
        const auto [value, psi] = green_.split(length(rows_[row] - columns_[j]), log_weights[j], 1);
        values_.set(row, j, value);
        slopes_.set(row, j, psi);
    }
}

ComplexParts LayerKernels::row_derivative(std::span<const Point> directions, PartsBuffer& buffer) const {
    GEMSEM_ASSERT(directions.size() == rows_.size());
    const ComplexParts result = buffer.take(std::ssize(rows_), std::ssize(columns_));
    write_derivative<true>(rows_, columns_, directions, slopes_, result);
    return result;
}

ComplexParts LayerKernels::column_derivative(std::span<const Point> directions, PartsBuffer& buffer) const {
    GEMSEM_ASSERT(directions.size() == columns_.size());
    const ComplexParts result = buffer.take(std::ssize(rows_), std::ssize(columns_));
    write_derivative<false>(rows_, columns_, directions, slopes_, result);
    return result;
}

}  // namespace gemsem
