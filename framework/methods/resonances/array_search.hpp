// The resonances of a large cluster in a narrow window, without a dense matrix of the whole.
//
// The window is cut into tiles. On a circle around each, the integral of A(k)^-1 Z, for random Z, spans the modes
// inside and just outside it (Beyn, 2012). With those modes X, and Y from the transposed system, the small matrix Y^T
// A(k) X has the same roots there (Rayleigh-Ritz). The case's finders search that.
//
// The count is confirmed against the whole system: det A / det(Y^T A X) must have no zero and no pole in the circle.
// Then its logarithm is analytic, and its modulus on the circle foretells its phase.
#pragma once

#include "cluster/cluster.hpp"
#include "methods/resonances/search.hpp"

namespace gemsem {

/// Whether the cluster's roots and modes are found by products with its system, instead of dense factors.
bool is_matrix_free(double unknowns, Index bodies, bool has_direct_pairs);
bool is_matrix_free(const Cluster& cluster);

/// The window with a top edge on the real axis moved a little above it, clear of the sharpest resonances.
Rectangle array_window(Rectangle window);

/// The factorisations that `search_array` takes for this window, if no tile must be divided; 0 if it is too wide.
/// `ceiling` is the highest Im k at which the bodies hold.
Index array_search_factorisations(const Rectangle& window, double extent, double ceiling);

/// The problem's `size` and `matrix` are not used.
SearchResult search_array(const Cluster& cluster, const SearchProblem& problem, double ceiling,
                          std::span<const Plugin<RootFinder>> finders);

}  // namespace gemsem
