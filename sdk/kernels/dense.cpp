// Products and the LU factorisation, which takes a block diagonal matrix block by block.
//
// No result depends on where its operands lie in memory, so runs repeat bit for bit.
//
// Eigen's element-wise loops treat the entries before the first aligned address one by one, and fuse multiplications
// with additions differently there. So those loops do no complex multiplication here, and the smallest products, which
// Eigen would do by such a loop, take the general path.
#define EIGEN_GEMM_TO_COEFFBASED_THRESHOLD 0

#include <Eigen/Core>
#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>

#include "gemsem/kernels.hpp"
#include "small_product.hpp"

namespace gemsem::kernels {
namespace {

/// A product is small if a strip of its left factor stays in the first cache, and all three matrices in the second.
constexpr Index most_small_depth = 160;
constexpr Index most_small_bytes = 1'000'000;
/// With more columns than this, a real product repays the copying of its left factor, unless that is so small
/// that it stays in the first cache as it is.
constexpr Index most_narrow_columns = 16;
constexpr Index most_cached_entries = 4096;
/// The recursions end at this many rows or columns, and cut at multiples of it.
constexpr Index leaf_size = 4;

template <class T>
auto mapped(MatrixView<T> view) {
    using Plain = Eigen::Matrix<std::remove_const_t<T>, Eigen::Dynamic, Eigen::Dynamic>;
    using Target = std::conditional_t<std::is_const_v<T>, const Plain, Plain>;
    return Eigen::Map<Target, 0, Eigen::OuterStride<>>(view.data, view.rows, view.columns, view.stride);
}

/// A few columns go one by one, which saves the packing that a matrix product starts with.
template <class Left, class T>
void accumulate(const Left& a, MatrixView<const T> b, MatrixView<T> c) {
    if (b.columns > 2) {
        mapped(c).noalias() += a * mapped(b);
        return;
    }
    for (Index j = 0; j < b.columns; ++j) mapped(c).col(j).noalias() += a * mapped(b).col(j);
}

template <class T>
bool is_small_product(MatrixView<T> a, MatrixView<T> b) {
    const Index entries = a.rows * (a.columns + b.columns) + b.rows * b.columns;
    return b.rows <= most_small_depth && entries * Index{sizeof(T)} <= most_small_bytes;
}

/// c -= a b
void subtract_product(ConstComplexView a, ConstComplexView b, ComplexView c) {
    if (is_small_product(a, b)) return add_small_product(-1, a, b, c);
    mapped(c).noalias() -= mapped(a) * mapped(b);
}

Index first_half(Index size) {
    return (size / 2 + leaf_size - 1) / leaf_size * leaf_size;
}

bool all_zero(std::span<const Complex> values) {
    const auto* parts = reinterpret_cast<const double*>(values.data());
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < 2 * values.size(); ++i) bits |= std::bit_cast<std::uint64_t>(parts[i]);
    return bits << 1U == 0;  // without the sign
}

/// The end of the smallest block on the diagonal that starts at `first`, and that no entry joins to a later one.
/// For a dense matrix it reads one column.
Index end_of_block(ConstComplexView a, Index first) {
    Index end = first + 1;
    for (Index checked = first; checked < end && end < a.rows;) {
        const Index start = checked;
        for (; checked < end; ++checked) {
            if (all_zero(a.column(checked).subspan(end))) continue;
            end = a.rows;
            while (a(end - 1, checked) == 0.0) --end;
        }
        Index last = a.columns - 1;
        while (last >= end && all_zero(a.column(last).subspan(start, checked - start))) --last;
        end = last + 1;
    }
    return end;
}

void swap_rows(ComplexView a, std::span<const int> swaps) {
    for (Index j = 0; j < a.columns; ++j) {
        for (Index i = 0; i < std::ssize(swaps); ++i) std::swap(a(i, j), a(swaps[i], j));
    }
}

/// y -= factor x
void subtract_multiple(Complex factor, const Complex* x, Complex* y, Index count) {
    const auto* __restrict from = reinterpret_cast<const double*>(x);
    auto* __restrict to = reinterpret_cast<double*>(y);
    for (Index i = 0; i < 2 * count; i += 2) {
        to[i] -= factor.real() * from[i] - factor.imag() * from[i + 1];
        to[i + 1] -= factor.real() * from[i + 1] + factor.imag() * from[i];
    }
}

/// x *= factor
void scale(Complex factor, Complex* x, Index count) {
    auto* values = reinterpret_cast<double*>(x);
    for (Index i = 0; i < 2 * count; i += 2) {
        const double real = values[i];
        const double imag = values[i + 1];
        values[i] = factor.real() * real - factor.imag() * imag;
        values[i + 1] = factor.real() * imag + factor.imag() * real;
    }
}

/// b = L^-1 b for a unit lower triangle. Halving leaves nearly all the work to products.
void solve_lower(ConstComplexView lower, ComplexView b) {
    const Index n = lower.rows;
    if (n <= leaf_size) {
        for (Index j = 0; j < b.columns; ++j) {
            for (Index i = 1; i < n; ++i) {
                Complex sum = b(i, j);
                for (Index l = 0; l < i; ++l) sum -= lower(i, l) * b(l, j);
                b(i, j) = sum;
            }
        }
        return;
    }
    const Index half = first_half(n);
    solve_lower(lower.block(0, 0, half, half), b.middle_rows(0, half));
    subtract_product(lower.block(half, 0, n - half, half), b.middle_rows(0, half), b.middle_rows(half, n - half));
    solve_lower(lower.block(half, half, n - half, n - half), b.middle_rows(half, n - half));
}

/// b = U^-1 b for an upper triangle, likewise.
void solve_upper(ConstComplexView upper, ComplexView b) {
    const Index n = upper.rows;
    if (n <= leaf_size) {
        for (Index i = n - 1; i >= 0; --i) {
            const Complex reciprocal = 1.0 / upper(i, i);
            for (Index j = 0; j < b.columns; ++j) {
                Complex sum = b(i, j);
                for (Index l = i + 1; l < n; ++l) sum -= upper(i, l) * b(l, j);
                b(i, j) = sum * reciprocal;
            }
        }
        return;
    }
    const Index half = first_half(n);
    solve_upper(upper.block(half, half, n - half, n - half), b.middle_rows(half, n - half));
    subtract_product(upper.block(0, half, half, n - half), b.middle_rows(half, n - half), b.middle_rows(0, half));
    solve_upper(upper.block(0, 0, half, half), b.middle_rows(0, half));
}

/// b = (L U)^-T b
void solve_transposed(ConstComplexView factors, ComplexView b) {
    const auto lu = mapped(factors);
    const Index n = factors.rows;
    for (Index j = 0; j < b.columns; ++j) {
        auto x = mapped(b).col(j);
        for (Index i = 0; i < n; ++i) x(i) = (x(i) - lu.col(i).head(i).cwiseProduct(x.head(i)).sum()) / lu(i, i);
        for (Index i = n - 2; i >= 0; --i) x(i) -= lu.col(i).tail(n - i - 1).cwiseProduct(x.tail(n - i - 1)).sum();
    }
}

/// Eigen's own LU spends half its time on small complex matrices in the square roots of its pivot search.
void factorise_panel(ComplexView view, std::span<int> swaps, double tiny_pivot) {
    auto a = mapped(view);
    for (Index j = 0; j < a.cols(); ++j) {
        Index pivot = j;
        double largest = 0;
        for (Index i = j; i < a.rows(); ++i) {
            const double size = std::abs(a(i, j).real()) + std::abs(a(i, j).imag());
            if (size > largest) {
                largest = size;
                pivot = i;
            }
        }
        swaps[j] = static_cast<int>(pivot);
        a.row(j).swap(a.row(pivot));
        if (a(j, j) == 0.0) a(j, j) = tiny_pivot;
        const Index below = a.rows() - j - 1;
        scale(1.0 / a(j, j), &view(j, j) + 1, below);
        for (Index l = j + 1; l < a.cols(); ++l) subtract_multiple(a(j, l), &view(j, j) + 1, &view(j, l) + 1, below);
    }
}

void factorise(ComplexView a, std::span<int> swaps, double tiny_pivot) {
    if (a.columns <= leaf_size) return factorise_panel(a, swaps, tiny_pivot);
    const Index left = first_half(a.columns);
    const Index right = a.columns - left;
    const Index below = a.rows - left;
    factorise(a.middle_columns(0, left), swaps.first(left), tiny_pivot);
    swap_rows(a.middle_columns(left, right), swaps.first(left));
    solve_lower(a.block(0, 0, left, left), a.block(0, left, left, right));
    subtract_product(a.block(left, 0, below, left), a.block(0, left, left, right), a.block(left, left, below, right));
    factorise(a.block(left, left, below, right), swaps.subspan(left), tiny_pivot);
    swap_rows(a.block(left, 0, below, left), swaps.subspan(left));
    for (int& row : swaps.subspan(left)) row += static_cast<int>(left);
}

}  // namespace

void add_product(ConstRealView a, ConstRealView b, RealView c, Form form) {
    const bool repays_copy = b.columns > most_narrow_columns && a.rows * a.columns > most_cached_entries;
    if (form == Form::plain && b.columns > 1 && !repays_copy && is_small_product(a, b))
        return add_small_product(1, a, b, c);
    form == Form::plain ? accumulate(mapped(a), b, c) : accumulate(mapped(a).transpose(), b, c);
}

void add_product(ConstComplexView a, ConstComplexView b, ComplexView c, Form form) {
    if (form == Form::plain && b.columns > 1 && is_small_product(a, b)) return add_small_product(1, a, b, c);
    if (form == Form::plain) return accumulate(mapped(a), b, c);
    form == Form::transposed ? accumulate(mapped(a).transpose(), b, c) : accumulate(mapped(a).adjoint(), b, c);
}

void factorise_lu(ComplexView a, std::span<int> swaps) {
    double size = 0;
    for (Index i = 0; i < a.rows; ++i) size = std::max(size, std::abs(a(i, i).real()) + std::abs(a(i, i).imag()));
    for (Index first = 0, end = 0; first < a.rows; first = end) {
        end = end_of_block(a, first);
        const std::span<int> own_swaps = swaps.subspan(first, end - first);
        factorise(a.block(first, first, end - first, end - first), own_swaps, size > 0 ? size * 1e-30 : 1e-100);
        for (int& row : own_swaps) row += static_cast<int>(first);
    }
}

void solve_lu(ConstComplexView factors, std::span<const int> swaps, ComplexView b, Form form) {
    if (form == Form::plain) swap_rows(b, swaps);
    for (Index first = 0, end = 0; first < factors.rows; first = end) {
        end = end_of_block(factors, first);
        const ConstComplexView block = factors.block(first, first, end - first, end - first);
        const ComplexView rows = b.middle_rows(first, end - first);
        if (form == Form::plain) {
            solve_lower(block, rows);
            solve_upper(block, rows);
        } else {
            solve_transposed(block, rows);
        }
    }
    for (Index j = 0; form != Form::plain && j < b.columns; ++j) {
        for (Index i = factors.rows - 1; i >= 0; --i) std::swap(b(i, j), b(swaps[i], j));
    }
}

}  // namespace gemsem::kernels
