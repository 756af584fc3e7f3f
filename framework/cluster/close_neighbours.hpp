// The pairs of bodies that are coupled directly (see gemsem/direct_coupling.hpp), and how finely their walls must be
// resolved.
//
// Between two smooth walls of size L, at the distance d, the field varies only over sqrt(d L). But a neighbour's corner
// acts almost like a source. So the first level of refinement states sqrt(d (d + L)), or a little more than the
// distance to a corner if that is less, and later ones tend to d and then below it. `fit_cluster` goes through them
// until the field settles.
#pragma once

#include "cluster/cluster.hpp"
#include "model/wall_trace.hpp"

namespace gemsem {

/// The pairs (i, j), i < j and sorted, for which direct coupling is possible and Graf's theorem fails or costs more.
std::vector<BodyPair> choose_direct_pairs(std::span<const PlacedBody> bodies, double tolerance);

class CloseNeighbours {
public:
    CloseNeighbours(const Cluster& cluster, double tolerance);

    bool empty() const { return arrangements_.empty(); }
    bool has_neighbours(Index shape) const { return !of_shape_[shape].empty(); }
    /// Whether a neighbour of this shape is more than a thin wall on a circle.
    bool has_thick_neighbour(const Cluster& cluster, Index shape) const;

    /// For Surroundings::source_distance, over all bodies of the shape. Concurrent.
    double source_distance(Index shape, Point point, int level) const;
    /// The least of it on the shape's enclosing circle.
    double least_on_circle(Index shape, double radius, int level) const;
    /// Whether the level, with this factor, states no more than the true distance, at each of the shape's wall nodes.
    bool is_cautious(const Cluster& cluster, Index shape, int level, double stretch) const;

    /// For the cluster's present solvers.
    std::vector<DirectLink> links(const Cluster& cluster) const;

private:
    /// The pairs of the same shapes that stand alike, and so share a block.
    struct Arrangement {
        Index target_shape = 0;
        Index source_shape = 0;
        Placement target;  ///< in the source's frame
        double size = 0;   ///< L: the smaller radius
        std::vector<BodyPair> pairs;
    };

    std::vector<Arrangement> arrangements_;
    std::vector<std::vector<Index>> of_shape_;      ///< the arrangements whose target has each shape
    std::vector<std::optional<WallTrace>> traces_;  ///< of each shape that has neighbours
};

}  // namespace gemsem
