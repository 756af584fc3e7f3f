// Chooses each shape's order by trial: it scatters a few waves, looks at what the highest orders carry, and raises
// them until that is below the tolerance, or until the results that are wanted stop changing. Then it refines the walls
// of bodies that are coupled directly, until the field on them settles. Cluster::error is what it reached.
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

/// The orders that neighbours may add to those of a lone body.
constexpr int most_added_in_cluster = 300;
/// The same for a line source beside a lone body, or for one close neighbour of a cylinder.
constexpr int most_added_alone = 700;

struct ClusterNeeds {
    double wavenumber = 0;  ///< the largest |k|
    double tolerance = 0;   ///< of the field, for a wave of height 1
    /// A looser one for the orders alone. A resonance feels their truncation only in its square.
    std::optional<double> order_tolerance;
    bool roots_only = false;                ///< selects the solvers of gemsem/search_solvers.hpp
    std::optional<double> solve_tolerance;  ///< see Cluster::solve_tolerance
    /// That of initial data which reach a body. Its orders must resolve them if the higher ones carry a field.
    double data_wavenumber = 0;
    std::vector<Source> sources;
    double damping = 0;  ///< Im k of the damped path; above 0, it selects the solvers of gemsem/damping.hpp
    std::span<const Point> probes;
    const Grid* grid = nullptr;  ///< if fields are written on one
    /// Nodes of initial data that act as line sources. The bodies whose circles hold them are told of them.
    std::span<const Point> data_sources;
    double lowest_wavenumber = 0;  ///< the least |k|, if it is known
    /// Set if nothing is wanted but certain results of the sources' waves. It lists them, scaled like the potential.
    std::function<std::vector<Complex>(const Cluster&, std::span<const Wave>)> results;

    double tolerance_of_orders() const { return order_tolerance.value_or(tolerance); }
};

Cluster fit_cluster(std::span<const PlacedBody> bodies, const ClusterNeeds& needs);

/// Gives each shape a solver of this order, and lays out the coupled vectors.
void set_orders(Cluster& cluster, const std::vector<int>& orders);

}  // namespace gemsem
