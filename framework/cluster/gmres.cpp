#include "cluster/gmres.hpp"

#include "gemsem/linalg.hpp"

namespace gemsem {
namespace {

/// A Givens rotation that zeroes the second of two entries.
class Rotation {
public:
    Rotation(Complex a, Complex b) {
        const double size = std::hypot(std::abs(a), std::abs(b));
        cosine_ = a / size;
        sine_ = b / size;
    }

    void apply(Complex& a, Complex& b) const {
        const Complex top = std::conj(cosine_) * a + std::conj(sine_) * b;
        b = cosine_ * b - sine_ * a;
        a = top;
    }

private:
    Complex cosine_, sine_;
};

}  // namespace

std::optional<ComplexMatrix> gmres(const std::function<ComplexMatrix(ConstComplexView)>& apply, ConstComplexView b,
                                   double tolerance, Index most_steps) {
    const double size = frobenius_norm(b);
    if (size < 1e-290) return ComplexMatrix(b);
    std::vector<Complex> basis;
    for (const Complex value : b.column(0)) basis.push_back(value / size);
    std::vector<std::vector<Complex>> triangle;  // by columns
    std::vector<Rotation> rotations;
    std::vector<Complex> residual{size};

    for (Index step = 0; step < most_steps; ++step) {
        const ConstComplexView known{basis.data(), b.rows, step + 1, b.rows};
        ComplexMatrix next = apply(known.middle_columns(step, 1));
        const double length_before = frobenius_norm(next);
        std::vector<Complex>& column = triangle.emplace_back(step + 2);
        for (int pass = 0; pass < 2; ++pass) {
            ComplexMatrix overlap = product(known, next, Form::adjoint);
            for (Index i = 0; i <= step; ++i) column[i] -= overlap(i, 0) *= -1;
            kernels::add_product(known, overlap, next);
        }
        const double length_after = frobenius_norm(next);
        column[step + 1] = length_after;
        for (Index i = 0; i < step; ++i) rotations[i].apply(column[i], column[i + 1]);
        rotations.emplace_back(column[step], column[step + 1]).apply(column[step], column[step + 1]);
        residual.emplace_back();
        rotations.back().apply(residual[step], residual[step + 1]);

        if (std::abs(residual.back()) <= tolerance * size || length_after <= 1e-16 * length_before) {
            residual.pop_back();
            for (Index j = step; j >= 0; --j) {
                residual[j] /= triangle[j][j];
                for (Index i = 0; i < j; ++i) residual[i] -= triangle[j][i] * residual[j];
            }
            return product(known, as_column(residual));
        }
        for (const Complex value : next.values()) basis.push_back(value / length_after);
    }
    return std::nullopt;
}

}  // namespace gemsem
