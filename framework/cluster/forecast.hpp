// The sizes that `fit_cluster` will arrive at, and the work of a solve, foreseen without solving anything.
#pragma once

#include "cluster/coupling_cost.hpp"

namespace gemsem {

/// Each trial of so many bodies costs a whole solve, so their orders start where the gaps suggest that they will end.
constexpr Index fewest_foreseen_bodies = 60;

struct ForecastNeeds {
    double wavenumber = 0;
    double tolerance = 0;  ///< of the orders
    bool damped = false;
    /// Whether only results away from the walls are wanted. They converge far sooner than the field in a narrow gap.
    bool results_only = false;
    /// Whether to make some solvers, to learn their unknowns. Without that, a body has one for each wave.
    bool asks_solvers = false;
};

/// In doubles, because the sizes of a case that must be refused can overflow an integer. Times are of one thread.
struct ClusterSize {
    std::vector<double> orders;  ///< one per body
    CouplingSizes waves;
    double unknowns = 0;       ///< of all bodies
    double wall_unknowns = 0;  ///< those of the bodies that have no Bessel series, and evaluate their own near fields
    double extent = 0;
    bool has_direct_pairs = false;

    double block_seconds = 0;  ///< for all the blocks at one wavenumber
    double solve_seconds = 0;  ///< for those and a solve
    double solve_bytes = 0;
};

/// One per shape of an arranged cluster: its most crowded body sets it.
std::vector<double> foreseen_orders(const Cluster& cluster, const ForecastNeeds& needs);

ClusterSize foresee_cluster(std::span<const PlacedBody> bodies, const ForecastNeeds& needs);

}  // namespace gemsem
