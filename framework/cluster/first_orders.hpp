// The orders that can be known before any trial: those of the lone bodies, of the data and of close line sources.
#pragma once

#include "cluster/fit.hpp"
#include "cluster/solver_maker.hpp"

namespace gemsem {

/// Gives each shape its first solver, and the cluster the error that its line sources leave.
void set_first_orders(Cluster& cluster, const ClusterNeeds& needs, SolverMaker& maker);

}  // namespace gemsem
