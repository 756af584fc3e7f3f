// The initial data as a cloud of line sources, one at each node, and the wave that the bodies scatter of them.
#pragma once

#include "cluster/response.hpp"
#include "field/arriving_waves.hpp"
#include "methods/data/space_nodes.hpp"

namespace gemsem {

/// The nodes that lie within some body's enclosing circle.
std::vector<Point> enclosed_nodes(const Case& problem, const SpaceNodes& nodes);

class DataSources {
public:
    /// Throws InputError if a node lies within the enclosing circle of a body that takes no source there.
    DataSources(const Cluster& cluster, const SpaceNodes& nodes);

    /// For the sources of_potential f + of_rate g. The wave has no incident part. Concurrent.
    Wave scatter(Response& response, Complex of_potential, Complex of_rate) const;

private:
    /// A node that Graf's theorem cannot take to a body, since the body's circle holds it.
    struct EnclosedNode {
        Index node = 0;
        Index body = 0;
        Point local;
    };

    ComplexMatrix enclosed_forcing(Complex k, Complex of_potential, Complex of_rate) const;

    const Cluster& cluster_;
    RealMatrix strengths_;  ///< f and g, times the weights
    ArrivingWaves arriving_;
    std::vector<EnclosedNode> enclosed_;
};

}  // namespace gemsem
