#include "field/pivoted_qr.hpp"

#include <algorithm>

namespace gemsem {
namespace {

template <class T>
double column_length(std::span<T> column) {
    const auto* parts = reinterpret_cast<const double*>(column.data());
    const auto count = static_cast<Index>(column.size_bytes() / sizeof(double));
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (Index i = 0; i < count; ++i) sum += parts[i] * parts[i];
    return std::sqrt(sum);
}

}  // namespace

template <class T>
Matrix<T> remove_span(MatrixView<const T> basis, MatrixView<T> vectors) {
    Matrix<T> along = product(basis, MatrixView<const T>(vectors), Form::adjoint);
    Matrix<T> against = along;
    for (T& value : against.values()) value = -value;
    kernels::add_product(basis, against, vectors);
    return along;
}

template <class T>
PivotedQr<T> pivoted_qr(Matrix<T> matrix, double tolerance, Index most) {
    most = std::min({most, matrix.rows(), matrix.columns()});
    Matrix<T> q(matrix.rows(), most);
    Matrix<T> r(most, matrix.columns());
    std::vector<Index> columns;
    std::vector<double> lengths(matrix.columns());
    for (Index rank = 0; rank < most; ++rank) {
        for (Index j = 0; j < matrix.columns(); ++j) lengths[j] = column_length(matrix.column(j));
        const Index best = std::ranges::max_element(lengths) - lengths.begin();
        if (lengths[best] < tolerance) break;
        const MatrixView<T> direction = q.view().middle_columns(rank, 1);
        std::ranges::copy(matrix.column(best), direction.data);
        remove_span<T>(q.view().middle_columns(0, rank), direction);  // rounding has left a little of it
        const double size = column_length(direction.column(0));
        for (T& value : direction.column(0)) value /= size;
        const Matrix<T> along = remove_span<T>(direction, matrix);
        for (Index j = 0; j < matrix.columns(); ++j) r(rank, j) = along(0, j);
        std::ranges::fill(matrix.column(best), 0);
        columns.push_back(best);
    }
    const Index rank = std::ssize(columns);
    return {std::move(columns), Matrix<T>(q.view().middle_columns(0, rank)), Matrix<T>(r.view().middle_rows(0, rank))};
}

template <class T>
void PivotedQr<T>::to_factors(MatrixView<T> components) const {
    for (Index j = 0; j < components.columns; ++j) {
        const std::span<T> factors = components.column(j);
        for (Index p = std::ssize(columns) - 1; p >= 0; --p) {
            const std::span<const T> picked = r.column(columns[p]);
            const T factor = factors[p] / picked[p];
            factors[p] = factor;
            for (Index i = 0; i < p; ++i) factors[i] -= picked[i] * factor;
        }
    }
}

template struct PivotedQr<double>;
template struct PivotedQr<Complex>;
template PivotedQr<double> pivoted_qr(RealMatrix, double, Index);
template PivotedQr<Complex> pivoted_qr(ComplexMatrix, double, Index);
template ComplexMatrix remove_span(ConstComplexView, ComplexView);

}  // namespace gemsem
