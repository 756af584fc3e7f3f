// Dense linear algebra on plain views. Eigen does the work, with the widest vectors that the processor has.
// Every function runs on the calling thread and may be called concurrently.
#pragma once

#include <cstdint>
#include <vector>

#include "gemsem/kernels.hpp"
#include "gemsem/matrix.hpp"

namespace gemsem {

/// form(a) b
ComplexMatrix product(ConstComplexView a, ConstComplexView b, Form form = Form::plain);
RealMatrix product(ConstRealView a, ConstRealView b, Form form = Form::plain);

/// The Euclidean norm of all entries.
double frobenius_norm(ConstComplexView a);
/// The largest modulus; NaN if any entry is NaN.
double largest_entry(ConstComplexView a);
/// Whether all entries off the diagonal are zero.
bool is_diagonal(ConstComplexView a);
/// Entries uniform in the square |Re|, |Im| < 1, the same on every machine for one seed.
ComplexMatrix random_matrix(Index rows, Index columns, std::uint32_t seed);

/// LU factors with row pivoting. An exactly zero pivot is replaced by a tiny one, as inverse iteration needs.
class Lu {
public:
    Lu() = default;
    explicit Lu(ComplexMatrix matrix);

    Index size() const { return factors_.rows(); }
    /// Overwrites b with form(A)^-1 b, for the plain or the transposed form.
    void solve(ComplexView b, Form form = Form::plain) const;
    /// log det A, which stays finite where det A would overflow. The imaginary part is in [-pi, pi].
    Complex log_determinant() const;

private:
    ComplexMatrix factors_;
    std::vector<int> swaps_;
    bool diagonal_ = false;  ///< as the matrix of a round body is; it is its own factor
};

/// The thin decomposition A = U diag(values) V^H, largest value first.
struct Svd {
    ComplexMatrix u;
    std::vector<double> values;
    ComplexMatrix v;
};
Svd svd(ConstComplexView a);

/// A vectors = vectors diag(values), with columns of unit length.
struct Eigensystem {
    std::vector<Complex> values;
    ComplexMatrix vectors;
};
Eigensystem eigensystem(ConstComplexView a);

/// Replaces the columns (no more of them than rows) by an orthonormal basis of their span.
void orthonormalise(ComplexView a);

/// The x that minimises |A x - b|, column by column.
ComplexMatrix least_squares(ConstComplexView a, ConstComplexView b);

/// The discrete Fourier transform of each column, in place: sum_j a_j exp(-2 pi i j m / rows).
void fourier_transform(ComplexView a);

}  // namespace gemsem
