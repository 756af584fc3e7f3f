#include "cluster/fast/interpolative.hpp"

#include <numeric>

#include "cluster/block.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// Columns that go through a matrix product together.
constexpr Index panel_columns = 48;
/// Of a squared length, relative to the largest: what rounding leaves in A^H A.
constexpr double gram_rounding = 1e-14;

ComplexMatrix gram_matrix(ConstComplexView a) {
    const Index size = a.columns;
    ComplexMatrix gram(size, size);
    parallel_pieces(size, 2 * panel_columns, [&](Index first, Index count) {
        kernels::add_product(a.middle_columns(first, size - first), a.middle_columns(first, count),
                             gram.view().block(first, first, size - first, count), Form::adjoint);
    });
    for (Index j = 0; j < size; ++j) {
        for (Index i = 0; i < j; ++i) gram(i, j) = std::conj(gram(j, i));
    }
    return gram;
}

/// Overwrites b with U^-1 b for an upper triangle.
void solve_upper(ConstComplexView upper, ComplexView b) {
    std::vector<int> no_swaps(upper.rows);
    std::iota(no_swaps.begin(), no_swaps.end(), 0);
    kernels::solve_lu(upper, no_swaps, b, Form::plain);
}

}  // namespace

ColumnSkeleton column_skeleton(ConstComplexView matrix, double tolerance) {
    const Index size = matrix.columns;
    ComplexMatrix gram = gram_matrix(matrix);
    std::vector<double> rests(size);  // the squared length of each column outside the span of the skeleton
    for (Index j = 0; j < size; ++j) rests[j] = gram(j, j).real();
    const double least = size == 0 ? 0 : std::max(tolerance * tolerance, gram_rounding * std::ranges::max(rests));

    // A^H A = L L^H, with a column of L for each pivot.
    ColumnSkeleton skeleton;
    ComplexMatrix factor(size, size);
    ComplexMatrix row;
    for (Index rank = 0; rank < size; ++rank) {
        const Index pivot = std::ranges::max_element(rests) - rests.begin();
        if (!(rests[pivot] > least)) break;
        row.reset(rank, 1);
        for (Index q = 0; q < rank; ++q) row(q, 0) = -std::conj(factor(pivot, q));
        const ComplexView column = factor.view().middle_columns(rank, 1);
        std::ranges::copy(gram.column(pivot), column.data);
        kernels::add_product(factor.view().middle_columns(0, rank), row, column);
        const double inverse_root = 1 / std::sqrt(rests[pivot]);
        for (Index i = 0; i < size; ++i) {
            const Complex entry = column(i, 0) * inverse_root;
            column(i, 0) = entry;
            rests[i] -= entry.real() * entry.real() + entry.imag() * entry.imag();
        }
        rests[pivot] = 0;
        skeleton.columns.push_back(pivot);
    }

    // With R = L^H, V = R(:, skeleton)^-1 R. Only the columns outside the skeleton need the solve.
    const Index rank = std::ssize(skeleton.columns);
    std::vector<Index> others(size);
    std::iota(others.begin(), others.end(), 0);
    for (const Index j : skeleton.columns) others[j] = -1;
    std::erase(others, -1);
    ComplexMatrix triangle(rank, rank);
    ComplexMatrix rest(rank, size - rank);
    for (Index q = 0; q < rank; ++q) {
        for (Index j = q; j < rank; ++j) triangle(q, j) = std::conj(factor(skeleton.columns[j], q));
        for (Index j = 0; j < size - rank; ++j) rest(q, j) = std::conj(factor(others[j], q));
    }
    if (rank > 0) solve_upper(triangle, rest);
    skeleton.interpolation.reset(rank, size);
    for (Index q = 0; q < rank; ++q) skeleton.interpolation(q, skeleton.columns[q]) = 1;
    for (Index j = 0; j < size - rank; ++j)
        std::ranges::copy(rest.column(j), skeleton.interpolation.column(others[j]).begin());
    return skeleton;
}

}  // namespace gemsem
