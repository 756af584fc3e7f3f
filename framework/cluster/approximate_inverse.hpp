// The inverse and the determinant of a large cluster's system A = M - B G C, to a few digits and without iteration:
//
//     A^-1 = M^-1 + M^-1 B Q C M^-1,      det A = det M det(I - G T)
//
// with the response Q = (I - G T)^-1 G from a fine skeleton. Unlike GMRES, it is as quick beside a resonance.
#pragma once

#include "cluster/fast/skeleton_response.hpp"

namespace gemsem {

class ApproximateInverse {
public:
    /// The cluster must have no direct pairs. Throws OutOfMemory if the skeleton does not fit in memory.
    ApproximateInverse(const Cluster& cluster, Complex k);
    ApproximateInverse(const ApproximateInverse&) = delete;
    ApproximateInverse& operator=(const ApproximateInverse&) = delete;

    /// form(A)^-1 f, for the plain or the transposed form.
    ComplexMatrix times(ConstComplexView f, Form form) const;
    /// Its imaginary part is right up to whole turns.
    Complex log_determinant() const;

private:
    ComplexMatrix solve_bodies(ComplexMatrix f, Form form) const;

    System system_;
    std::vector<BlockLu> inverses_;  ///< of each shape's M
    std::unique_ptr<const SkeletonResponse> response_;
};

}  // namespace gemsem
