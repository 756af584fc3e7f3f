#include "cluster/forecast.hpp"

#include <algorithm>
#include <limits>

#include "cluster/fit.hpp"
#include "cluster/strong_orders.hpp"
#include "support/plugin_call.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// The images of two circles in each other gather at two limit points, so the orders about the circle of radius a fall
/// like exp(-n rate), with cosh(rate) = (d^2 + a^2 - b^2) / (2 a d). A ring's tips can quarter the rate.
double crowded_rate(const PlacedBody& placed, std::span<const PlacedBody> bodies) {
    double least = std::numeric_limits<double>::infinity();
    for (const PlacedBody& other : bodies) {
        if (&other == &placed) continue;
        const Point offset = (1 / placed.radius) * (other.placement.centre - placed.placement.centre);
        const double square = dot(offset, offset);
        const double ratio = other.radius / placed.radius;
        least = std::min(least, (square + 1 - ratio * ratio) / (2 * std::sqrt(square)));
    }
    return std::acosh(std::max(least, 1.0));
}

/// Distinct translations over all blocks of the coupled matrix. An even sample shows how regular the layout is.
double distinct_share(std::span<const PlacedBody> bodies) {
    if (bodies.empty()) return 0;
    const Cluster sample = arrange_cluster(thinned(bodies, 300));
    return static_cast<double>(list_links(sample).size()) / static_cast<double>(sample.size() * sample.size());
}

}  // namespace

ClusterSize foresee_cluster(std::span<const PlacedBody> bodies, double wavenumber, double tolerance) {
    ClusterSize size;
    for (const PlacedBody& placed : bodies) {
        const double z = wavenumber * placed.radius * placed.body->largest_index();
        // Past any memory, a plugin need not be asked.
        const double alone =
            z > 1e5 ? z : 3 + call_plugin(placed.type, [&] { return placed.body->order(wavenumber, tolerance); });
        const double rate = crowded_rate(placed, bodies);
        const double order = std::clamp(-std::log(tolerance) / rate, alone, alone + most_added_in_cluster);
        size.orders.push_back(order);
        size.coefficients += 2 * order + 1;
        size.factorised += 2 * std::min(order, std::max(z + 2, -std::log(weak_coupling) / rate)) + 1;
    }
    size.translations = distinct_share(bodies) * size.coefficients * size.coefficients;
    return size;
}

}  // namespace gemsem
