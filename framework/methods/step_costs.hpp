// What the steps cost that a stage repeats on one cluster. Each time is modelled first, and then measured on the
// cluster that the run itself would fit, as far as the rehearsal allows. Times are of one thread.
#pragma once

#include "cluster/forecast.hpp"
#include "field/sites.hpp"
#include "methods/gem/part.hpp"
#include "methods/rehearsal.hpp"

namespace gemsem {

struct StepCosts {
    ClusterSize size;  ///< its `solve_seconds` are for a typical frequency of the stage
    double fit_seconds = 0;
    std::shared_ptr<const Cluster> cluster;  ///< if the rehearsal has fitted it
};

StepCosts harmonic_steps(const Case& problem, Rehearsal& rehearsal);

/// The roots are sought on the coarse cluster, and polished on the fine one.
StepCosts coarse_steps(const Case& problem, Rehearsal& rehearsal);
StepCosts fine_steps(const Case& problem, double data_wavenumber, Rehearsal& rehearsal);

/// A solve includes what the data add at each frequency.
StepCosts gem_steps(const Case& problem, const GemPart& part, double incident_orders, Rehearsal& rehearsal);

/// The points that the bodies evaluate themselves, since no series reaches them.
struct NearCost {
    double points = 0;
    double point_seconds = 0;  ///< for each of them, at one wavenumber
};

/// For `count` points, of which `sample` holds a few hundred.
NearCost near_cost(const StepCosts& steps, double count, std::vector<Point> sample, Remainders remainders,
                   Rehearsal& rehearsal);

}  // namespace gemsem
