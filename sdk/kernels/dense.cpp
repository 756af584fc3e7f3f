// Products and the LU factorisation. No result depends on where its operands lie in memory, so runs repeat bit for bit.
//
// Eigen's element-wise loops treat the entries before the first aligned address one by one, and fuse multiplications
// with additions differently there. So those loops do no complex multiplication here, and the smallest products, which
// Eigen would do by such a loop, take the general path.
#define EIGEN_GEMM_TO_COEFFBASED_THRESHOLD 0

#include <Eigen/Core>
#include <limits>

#include "gemsem/kernels.hpp"

namespace gemsem::kernels {
namespace {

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
    if (b.columns <= 4) {
        for (Index j = 0; j < b.columns; ++j) {
            for (Index i = 0; i + 1 < n; ++i) subtract_multiple(b(i, j), &lower(i + 1, i), &b(i + 1, j), n - i - 1);
        }
        return;
    }
    if (n <= 16) {
        // With pivoting no entry of L exceeds 1, so a triangle this small is safe to invert.
        Eigen::Matrix<Complex, Eigen::Dynamic, Eigen::Dynamic, 0, 16, 16> inverse(n, n);
        inverse.setIdentity();
        for (Index j = 0; j < n; ++j) {
            for (Index i = j; i + 1 < n; ++i) {
                subtract_multiple(inverse(i, j), &lower(i + 1, i), &inverse(i + 1, j), n - i - 1);
            }
        }
        const Eigen::MatrixXcd given = mapped(b);
        mapped(b).noalias() =
            mapped(ConstComplexView{inverse.data(), n, n, n}) * mapped(ConstComplexView{given.data(), n, b.columns, n});
        return;
    }
    const Index half = (n / 2 + 3) / 4 * 4;
    solve_lower(lower.block(0, 0, half, half), b.middle_rows(0, half));
    mapped(b.middle_rows(half, n - half)).noalias() -=
        mapped(lower.block(half, 0, n - half, half)) * mapped(b.middle_rows(0, half));
    solve_lower(lower.block(half, half, n - half, n - half), b.middle_rows(half, n - half));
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
    if (a.columns <= 8) return factorise_panel(a, swaps, tiny_pivot);
    const Index left = (a.columns / 2 + 3) / 4 * 4;
    const Index right = a.columns - left;
    const Index below = a.rows - left;
    factorise(a.middle_columns(0, left), swaps.first(left), tiny_pivot);
    swap_rows(a.middle_columns(left, right), swaps.first(left));
    solve_lower(a.block(0, 0, left, left), a.block(0, left, left, right));
    mapped(a.block(left, left, below, right)).noalias() -=
        mapped(a.block(left, 0, below, left)) * mapped(a.block(0, left, left, right));
    factorise(a.block(left, left, below, right), swaps.subspan(left), tiny_pivot);
    swap_rows(a.block(left, 0, below, left), swaps.subspan(left));
    for (int& row : swaps.subspan(left)) row += static_cast<int>(left);
}

}  // namespace

void add_product(ConstRealView a, ConstRealView b, RealView c, Form form) {
    form == Form::plain ? accumulate(mapped(a), b, c) : accumulate(mapped(a).transpose(), b, c);
}

void add_product(ConstComplexView a, ConstComplexView b, ComplexView c, Form form) {
    if (form == Form::plain) return accumulate(mapped(a), b, c);
    form == Form::transposed ? accumulate(mapped(a).transpose(), b, c) : accumulate(mapped(a).adjoint(), b, c);
}

void factorise_lu(ComplexView a, std::span<int> swaps) {
    double size = 0;
    for (Index i = 0; i < a.rows; ++i) size = std::max(size, std::abs(a(i, i).real()) + std::abs(a(i, i).imag()));
    factorise(a, swaps, size > 0 ? size * 1e-30 : 1e-100);
}

void solve_lu(ConstComplexView factors, std::span<const int> swaps, ComplexView b, Form form) {
    const auto lu = mapped(factors);
    const Index n = factors.rows;
    if (form == Form::plain) {
        swap_rows(b, swaps);
        solve_lower(factors, b);
        if (b.columns > 4) return lu.triangularView<Eigen::Upper>().solveInPlace(mapped(b));
    }
    for (Index j = 0; j < b.columns; ++j) {
        auto x = mapped(b).col(j);
        if (form == Form::plain) {
            for (Index i = n - 1; i >= 0; --i) {
                x(i) /= lu(i, i);
                subtract_multiple(x(i), &factors(0, i), &b(0, j), i);
            }
            continue;
        }
        for (Index i = 0; i < n; ++i) x(i) = (x(i) - lu.col(i).head(i).cwiseProduct(x.head(i)).sum()) / lu(i, i);
        for (Index i = n - 2; i >= 0; --i) x(i) -= lu.col(i).tail(n - i - 1).cwiseProduct(x.tail(n - i - 1)).sum();
        for (Index i = n - 1; i >= 0; --i) std::swap(x(i), x(swaps[i]));
    }
}

}  // namespace gemsem::kernels
