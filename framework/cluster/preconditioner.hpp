// An approximate inverse of a matrix A, which is cheap to apply.
#pragma once

#include "gemsem/linalg.hpp"

namespace gemsem {

class Preconditioner {
public:
    virtual ~Preconditioner() = default;

    /// Overwrites each column b with about form(A)^-1 b, for the plain or the transposed form.
    virtual void apply(ComplexView b, Form form) const = 0;
    /// Whether it is A^-1 to rounding, so that no iteration is needed.
    virtual bool is_exact() const { return false; }
};

class NoPreconditioner final : public Preconditioner {
public:
    void apply(ComplexView /*b*/, Form /*form*/) const override {}
};

/// A preconditioner that factorises an approximation of A, and so knows its determinant.
class Factorisation : public Preconditioner {
public:
    /// log|det| of the approximation.
    virtual double log_modulus() const = 0;
};

/// The LU factors of A itself.
class DenseLu final : public Factorisation {
public:
    explicit DenseLu(ComplexMatrix matrix) : factors_(std::move(matrix)) {}

    void apply(ComplexView b, Form form) const override { factors_.solve(b, form); }
    bool is_exact() const override { return true; }
    double log_modulus() const override { return factors_.log_determinant().real(); }

private:
    Lu factors_;
};

/// Solves for the listed rows of b, in place, and leaves the others as they are.
void solve_on_rows(const Lu& factors, std::span<const Index> rows, ComplexView b, Form form);

/// Whether every thread of the run could hold a dense matrix with this many rows and columns at once.
bool fits_in_memory(Index rows);

}  // namespace gemsem
