// An approximation of (I - G T)^-1 G for bodies in any places, by recursive skeletonisation (Martinsson and Rokhlin,
// 2005; in the form with scattering matrices, Martinsson's Fast Direct Solvers for Elliptic PDEs, 2019).
//
// Seen from outside, a group of bodies sends and receives through a few of its waves, the skeleton J:
// G(outside, group) = G(outside, J) V. So the group acts as one body with the scattering matrix
//
//     S = V T (I - G T)^-1 V^T
//
// and two such groups are joined in the same way, up the tree. For n bodies in an area, the work grows like n^1.5 and
// the memory like n log n; in a row, both like n.
#pragma once

#include "cluster/strong_orders.hpp"

namespace gemsem {

class SkeletonResponse : public Coupling {
public:
    /// log det(I - G T) of the approximation, up to whole turns.
    virtual Complex log_determinant() const = 0;
};

/// It keeps the orders up to the one given for each body. Their couplings, weighted by the bodies' strengths, are right
/// to `tolerance`. Null if it does not fit in memory. The cluster must have no direct pairs.
std::unique_ptr<const SkeletonResponse> make_skeleton_response(const System& system,
                                                               const ScatteringMatrices& scattering,
                                                               std::span<const int> orders, double tolerance);

/// How much a skeleton keeps: the orders that couple more than `weakest`, each to `tolerance`.
struct SkeletonAccuracy {
    double weakest = 0;
    double tolerance = 0;
};
/// With the coarse one GMRES gains a digit in about two steps. The fine one costs about three times as much.
constexpr SkeletonAccuracy coarse_skeleton{weak_coupling, 3e-3};
constexpr SkeletonAccuracy fine_skeleton{weak_coupling / 30, 3e-5};

std::unique_ptr<const SkeletonResponse> make_skeleton_response(const System& system,
                                                               const ScatteringMatrices& scattering,
                                                               SkeletonAccuracy accuracy);

}  // namespace gemsem
