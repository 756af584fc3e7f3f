// Asks the bodies for their solvers, and lays out the cluster around them.
#pragma once

#include "cluster/close_neighbours.hpp"

namespace gemsem {

class SolverMaker {
public:
    /// The distances to close neighbours are multiplied by `stretch`. The data sources must outlive it. For
    /// `roots_only`, see ClusterNeeds.
    SolverMaker(const Cluster& cluster, double stretch, std::span<const Point> data_sources, bool roots_only = false);

    const CloseNeighbours& neighbours() const { return neighbours_; }
    /// Whether this level states no more than the true distance to the shape's neighbours.
    bool is_cautious(const Cluster& cluster, Index shape, int level) const {
        return neighbours_.is_cautious(cluster, shape, level, stretch_);
    }
    /// Has the shape make a coupled solver even without neighbours, if it can, for the sake of a close line source.
    /// Returns whether it can.
    bool resolve_wall(Cluster& cluster, Index shape);

    /// Gives each shape a solver of at least this order, and those with close neighbours one for this level of
    /// refinement (see close_neighbours.hpp).
    void make(Cluster& cluster, std::span<const int> orders, int level) const;

private:
    void make_solver(Cluster& cluster, Index shape, int level) const;
    int order_for_neighbours(const Cluster& cluster, Index shape, int level) const;

    CloseNeighbours neighbours_;
    std::span<const Point> data_sources_;
    double stretch_;
    bool roots_only_;
    std::vector<std::vector<Index>> bodies_of_;  ///< each shape
    std::vector<bool> coupled_;                  ///< whether each shape makes a coupled solver
};

}  // namespace gemsem
