#include "cluster/gmres.hpp"

#include "gemsem/assert.hpp"
#include "gemsem/detail/vector_clones.hpp"
#include "gemsem/linalg.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// A vector this short has no reciprocal length to speak of, and counts as zero.
constexpr double least_norm = 1e-290;
/// The basis loses orthogonality as the residual nears rounding. Below this tolerance a second pass restores it.
constexpr double single_pass_tolerance = 1e-10;
/// A new direction that is this much shorter than the vector it came from is rounding only.
constexpr double breakdown_ratio = 1e-15;

/// A Givens rotation that zeroes the second of two entries.
class GivensRotation {
public:
    GivensRotation(Complex a, Complex b) {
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

/// The sum of conj(a_i) b_i.
GEMSEM_VECTOR_CLONES Complex inner_product(std::span<const Complex> a, std::span<const Complex> b) {
    const auto* x = reinterpret_cast<const double*>(a.data());
    const auto* y = reinterpret_cast<const double*>(b.data());
    const Index count = std::ssize(a);
    double real = 0;
    double imag = 0;
#pragma omp simd reduction(+ : real, imag)
    for (Index i = 0; i < count; ++i) {
        real += x[2 * i] * y[2 * i] + x[2 * i + 1] * y[2 * i + 1];
        imag += x[2 * i] * y[2 * i + 1] - x[2 * i + 1] * y[2 * i];
    }
    return {real, imag};
}

/// sum += factor term
void add_multiple(Complex factor, const ComplexMatrix& term, ComplexMatrix& sum) {
    kernels::add_product(term, ConstComplexView{&factor, 1, 1, 1}, sum);
}

ComplexMatrix divided(ComplexMatrix vector, double divisor) {
    const double factor = 1 / divisor;
    for (Complex& value : vector.values()) value *= factor;
    return vector;
}

/// Takes the parts along the basis out of `vector`, and adds their coefficients to `overlaps`.
void orthogonalise(std::span<const ComplexMatrix> basis, ComplexMatrix& vector, std::span<Complex> overlaps) {
    for (std::size_t i = 0; i < basis.size(); ++i) {
        const Complex overlap = inner_product(basis[i].values(), vector.values());
        add_multiple(-overlap, basis[i], vector);
        overlaps[i] += overlap;
    }
}

}  // namespace

GmresResult gmres(const std::function<ComplexMatrix(ConstComplexView)>& apply, ConstComplexView b, double tolerance,
                  Index most_steps, const std::function<bool(Index steps, double residual)>& gives_up) {
    GEMSEM_ASSERT(b.columns == 1 && most_steps > 0);
    GmresResult result{.solution = ComplexMatrix(b.rows, 1)};
    const double norm = frobenius_norm(b);
    if (norm < least_norm) return result;

    std::vector<ComplexMatrix> basis;
    basis.push_back(divided(ComplexMatrix(b), norm));
    std::vector<std::vector<Complex>> triangle;  // the rotated Hessenberg matrix, by columns
    std::vector<GivensRotation> rotations;
    std::vector<Complex> right_side{norm};  // rotated likewise; its last entry is the residual

    for (Index step = 0; step < most_steps; ++step) {
        throw_if_interrupted();
        ComplexMatrix next = apply(basis.back());
        GEMSEM_ASSERT(next.rows() == b.rows && next.columns() == 1);
        const double negligible = breakdown_ratio * frobenius_norm(next);
        std::vector<Complex> column(step + 2);
        orthogonalise(basis, next, column);
        if (tolerance < single_pass_tolerance) orthogonalise(basis, next, column);
        const double new_length = frobenius_norm(next);
        column[step + 1] = new_length;
        for (Index i = 0; i < step; ++i) rotations[i].apply(column[i], column[i + 1]);
        // The matrix is singular on this space, or not finite: the step would only spoil the solution.
        if (!(std::abs(column[step]) + new_length > negligible)) break;

        const GivensRotation& rotation = rotations.emplace_back(column[step], column[step + 1]);
        rotation.apply(column[step], column[step + 1]);
        right_side.emplace_back();
        rotation.apply(right_side[step], right_side[step + 1]);
        triangle.push_back(std::move(column));
        if (std::abs(right_side.back()) <= tolerance * norm || new_length <= negligible) break;
        if (gives_up && gives_up(step + 1, std::abs(right_side.back()) / norm)) break;
        basis.push_back(divided(std::move(next), new_length));
    }

    result.steps = std::ssize(triangle);
    result.residual = std::abs(right_side.back()) / norm;
    for (Index j = result.steps - 1; j >= 0; --j) {
        const Complex coefficient = right_side[j] / triangle[j][j];
        for (Index i = 0; i < j; ++i) right_side[i] -= triangle[j][i] * coefficient;
        add_multiple(coefficient, basis[j], result.solution);
    }
    return result;
}

}  // namespace gemsem
