// Resonant modes, polished and normalised.
//
// The norm is the paper's: the integral of phi^2 (no conjugate; times density / speed^2 in a penetrable body),
// regularised at infinity. It needs no integral over area. Near a resonance the Green function is both
//
//     sum phi_p(x) (G^-1)_pq phi_q(y) / (k_j^2 - k^2)     and     the solution of A(k) x = B a(y),
//
// and the residue of the second follows from A's null vectors and derivative. Equating the two gives the Gram matrix G
// for any body, from its blocks alone.
#pragma once

#include "cluster/system.hpp"
#include "methods/resonances/search.hpp"

namespace gemsem {

struct Eigenspace {
    Complex k;
    double residual = 0;  ///< |A X| / (|A| |X|) in the Frobenius norm, for the modes' unknowns X
    double error = 0;     ///< of k, relative to |k|: the last step of its polishing
    /// Whether the root lay on the real axis to within its accuracy. Then Im k is only a bound on the width.
    bool width_unresolved = false;
    std::vector<Wave> modes;  ///< their Gram matrix is the identity
};

/// A V of `rank` columns with V V^T = a, for a complex symmetric a of that rank.
ComplexMatrix symmetric_root(ComplexMatrix a, Index rank);

/// The highest Im k at which all the bodies' plain solvers hold.
double damping_ceiling(std::span<const PlacedBody> bodies);

/// Searches a rectangle of wavenumbers. It is kept clear of k = 0, and a top edge on the real axis moves above it.
SearchResult search_cluster(const Cluster& cluster, Rectangle given, double tolerance,
                            std::span<const Plugin<RootFinder>> finders, std::vector<Root> guesses = {});

/// The eigenspaces near these roots, which may come from a coarser cluster, by rising real part. Roots closer than
/// `tolerance`, relative to their size, are one. A root that is clearly above the real axis stays there. The seed picks
/// the first basis of each space.
std::vector<Eigenspace> find_modes(const Cluster& cluster, std::span<const ConfirmedRoot> roots, double tolerance,
                                   std::uint32_t seed = 1);

}  // namespace gemsem
