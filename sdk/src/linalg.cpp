#include "gemsem/linalg.hpp"

#include <random>

namespace gemsem {
namespace {

template <class T>
Matrix<T> multiply(MatrixView<const T> a, MatrixView<const T> b, Form form) {
    Matrix<T> result(form == Form::plain ? a.rows : a.columns, b.columns);
    kernels::add_product(a, b, result.view(), form);
    return result;
}

}  // namespace

ComplexMatrix product(ConstComplexView a, ConstComplexView b, Form form) {
    return multiply(a, b, form);
}

RealMatrix product(ConstRealView a, ConstRealView b, Form form) {
    return multiply(a, b, form);
}

double frobenius_norm(ConstComplexView a) {
    double sum = 0;
    for (Index j = 0; j < a.columns; ++j) {
        for (const Complex value : a.column(j)) sum += value.real() * value.real() + value.imag() * value.imag();
    }
    if (sum > 1e-280 && sum < 1e280) return std::sqrt(sum);
    // The squares left the range of a double.
    double norm = 0;
    for (Index j = 0; j < a.columns; ++j) {
        for (const Complex value : a.column(j)) norm = std::hypot(norm, std::abs(value));
    }
    return norm;
}

double largest_entry(ConstComplexView a) {
    double largest = 0;
    for (Index j = 0; j < a.columns; ++j) {
        for (const Complex value : a.column(j)) {
            const double bound = std::abs(value.real()) + std::abs(value.imag());
            if (std::isnan(bound)) return bound;
            if (bound > largest) largest = std::max(largest, std::abs(value));
        }
    }
    return largest;
}

ComplexMatrix random_matrix(Index rows, Index columns, std::uint32_t seed) {
    std::mt19937 engine(seed);
    const auto next = [&] { return std::ldexp(static_cast<double>(engine()), -31) - 1; };
    ComplexMatrix result(rows, columns);
    for (Complex& value : result.values()) value = Complex{next(), next()};
    return result;
}

bool is_diagonal(ConstComplexView a) {
    for (Index j = 0; j < a.columns; ++j) {
        const auto is_zero = [](std::span<const Complex> part) {
            const Index count = std::ssize(part);
            double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(4)
            for (Index i = 0; i < count; ++i) sum += std::abs(part[i].real()) + std::abs(part[i].imag());
            return sum == 0;
        };
        if (!is_zero(a.column(j).first(std::min(j, a.rows))) ||
            !is_zero(a.column(j).subspan(std::min(j + 1, a.rows)))) {
            return false;
        }
    }
    return true;
}

Lu::Lu(ComplexMatrix matrix) : factors_(std::move(matrix)), swaps_(factors_.rows()), diagonal_(is_diagonal(factors_)) {
    for (Index i = 0; i < size(); ++i) {
        swaps_[i] = static_cast<int>(i);
        diagonal_ = diagonal_ && factors_(i, i) != 0.0;
    }
    if (!diagonal_) kernels::factorise_lu(factors_, swaps_);
}

void Lu::solve(ComplexView b, Form form) const {
    if (!diagonal_) return kernels::solve_lu(factors_, swaps_, b, form);
    for (Index i = 0; i < size(); ++i) {
        const Complex reciprocal = 1.0 / factors_(i, i);
        for (Index j = 0; j < b.columns; ++j) b(i, j) *= reciprocal;
    }
}

Complex Lu::log_determinant() const {
    Complex mantissa = 1;
    int exponent = 0;
    for (Index i = 0; i < size(); ++i) {
        mantissa *= swaps_[i] == i ? factors_(i, i) : -factors_(i, i);
        int shift = 0;
        std::frexp(std::abs(mantissa.real()) + std::abs(mantissa.imag()), &shift);
        mantissa *= std::ldexp(1.0, -shift);
        exponent += shift;
    }
    return std::log(mantissa) + exponent * std::numbers::ln2;
}

}  // namespace gemsem
