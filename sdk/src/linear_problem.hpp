// A matrix function near one point z, as the pencil M x = theta M' x. Its roots lie near z - theta.
#pragma once

#include <vector>

#include "gemsem/matrix.hpp"

namespace gemsem::rootfinding {

class LinearProblem {
public:
    /// From M(z) and M(z + step). `scale` is the size of z.
    LinearProblem(ComplexMatrix matrix, ComplexMatrix beside, Complex step, double scale);

    /// The smallest theta, smallest first, by block inverse iteration and Rayleigh-Ritz; none if M is not finite.
    /// `block` holds the first vectors, and on return an orthonormal basis of the last.
    std::vector<Complex> corrections(ComplexMatrix& block) const;

    struct NullSpace {
        ComplexMatrix vectors;
        double residual = 0;
    };
    /// Of the vectors in `block`, at least one and at most `most` that M annihilates within `radius` of z.
    NullSpace null_space(const ComplexMatrix& block, Index most, double radius) const;

private:
    ComplexMatrix matrix_;
    ComplexMatrix slope_;
    double scale_;
};

}  // namespace gemsem::rootfinding
