#include "cluster/first_orders.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cluster/forecast.hpp"
#include "gemsem/bessel.hpp"
#include "gemsem/own_fluid.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// A close line source may raise a body's order this far. A body that can resolve its wall instead does so from here.
constexpr int most_source_orders = 200;
/// A source this close to a circle counts as on it.
constexpr double largest_source_rate = 0.999;
/// The orders of the data above N reach the field only through the remainder, which is this much weaker.
constexpr double data_order_slack = 100;

/// Near a wall each point costs all the body's unknowns, and farther out only its series. With this many points of a
/// grid within two radii of a lone body, it pays to take the orders that make the series hold from this many radii on.
constexpr Index many_near_points = 4000;
constexpr double thin_near_zone = 1.3;

/// The rate (r / R or R / r) at which the orders about a body fall at a point.
double nearness(const PlacedBody& body, Point point) {
    const double ratio = length(point - body.placement.centre) / body.radius;
    return std::min(ratio, 1 / ratio);
}

double largest_nearness(const PlacedBody& body, const ClusterNeeds& needs) {
    double largest = 0;
    for (const Point probe : needs.probes) largest = std::max(largest, nearness(body, probe));
    if (needs.grid == nullptr) return largest;
    for (const double y : needs.grid->y) {
        for (const double x : needs.grid->x) largest = std::max(largest, nearness(body, {x, y}));
    }
    return largest;
}

int order_for_grid(const Cluster& cluster, const ClusterNeeds& needs) {
    if (needs.grid == nullptr || cluster.size() > 1) return 0;
    if (cluster.shape_of(0).bessel != nullptr || cluster.shape_of(0).is_round()) return 0;
    const PlacedBody& body = cluster.bodies[0];
    const auto count_near = [&](std::span<const double> coordinates, double centre) {
        return std::ranges::count_if(coordinates, [&](double x) { return std::abs(x - centre) < 2 * body.radius; });
    };
    const Point centre = body.placement.centre;
    if (count_near(needs.grid->x, centre.x) * count_near(needs.grid->y, centre.y) < many_near_points) return 0;
    return static_cast<int>(-std::log(needs.tolerance_of_orders()) / std::log(thin_near_zone));
}

/// The order that a body needs for a line source in its own fluid.
int order_for_interior_source(Cluster& cluster, Index body, Point local, const ClusterNeeds& needs) {
    const PlacedBody& placed = cluster.bodies[body];
    const auto* interior = cluster.shape_of(body).solver->optional<InteriorSource>();
    if (interior == nullptr) {
        throw InputError(
            fmt::format("incident.position: the line source stands inside {}, and the plugin '{}' lacks the "
                        "interface {} for that. Move it into the surrounding fluid.",
                        placed.name, placed.type, InteriorSource::id));
    }
    const double tolerance = needs.tolerance_of_orders();
    const int wanted =
        call_plugin(placed.type, [&] { return interior->interior_source_order(local, needs.wavenumber, tolerance); });
    const int limit = cluster.shape_of(body).order + most_added_alone;
    if (wanted > limit)
        cluster.error = std::max(cluster.error, std::pow(tolerance, static_cast<double>(limit) / wanted));
    return std::min(wanted, limit);
}

/// The order that a body needs for a line source.
int order_for_source(Cluster& cluster, Index body, Point source, const ClusterNeeds& needs, SolverMaker& maker) {
    const PlacedBody& placed = cluster.bodies[body];
    const Shape& shape = cluster.shape_of(body);
    if (locate({&placed, 1}, source).material.kind == Material::Kind::own_fluid) {
        return order_for_interior_source(cluster, body, placed.to_local(source), needs);
    }
    if (length(source - placed.placement.centre) <= placed.radius && shape.near_source == nullptr) {
        throw InputError(fmt::format(
            "incident.position: the line source stands in the enclosing circle of {}, and the plugin '{}' does "
            "not take a source there. Move it at least {:.6g} from the body's centre.",
            placed.name, placed.type, placed.radius));
    }
    // Unknowns on the wall resolve the source themselves. Those of a Bessel series need its orders.
    const bool has_remainder = shape.bessel != nullptr && shape.has_near_field();
    if (shape.bessel == nullptr || (has_remainder && shape.direct != nullptr)) return 0;
    if (!cluster.near_source(body, LineSource{source})) return 0;
    const double rate = nearness(placed, source);
    const double wanted = needs.wavenumber * shape.radius +
                          std::log(needs.tolerance_of_orders()) / std::log(std::min(rate, largest_source_rate));
    if (wanted <= most_source_orders) return static_cast<int>(wanted);
    if (has_remainder && maker.resolve_wall(cluster, cluster.members[body].shape)) return 0;
    // The source's own high orders reach a point only as the product of the two rates.
    const int order = std::max(shape.order, most_source_orders);
    cluster.error = std::max(cluster.error, std::pow(rate * largest_nearness(placed, needs), order) / (2 * pi));
    return order;
}

}  // namespace

void set_first_orders(Cluster& cluster, const ClusterNeeds& needs, SolverMaker& maker) {
    const double tolerance = needs.tolerance_of_orders();
    std::vector<int> orders(cluster.shapes.size(), 0);
    for (Index b = 0; b < cluster.size(); ++b) {
        const PlacedBody& placed = cluster.bodies[b];
        int& order = orders[cluster.members[b].shape];
        if (order > 0) continue;
        // One more than the body asks for, so that the trials see an order that should be negligible.
        order =
            std::max(2, 1 + call_plugin(placed.type, [&] { return placed.body->order(needs.wavenumber, tolerance); }));
    }
    maker.make(cluster, orders, 0);
    if (cluster.size() >= fewest_foreseen_bodies) {
        const std::vector<double> foreseen =
            foreseen_orders(cluster, {.wavenumber = needs.wavenumber, .tolerance = tolerance, .results_only = true});
        for (std::size_t s = 0; s < orders.size(); ++s) orders[s] = std::max(orders[s], static_cast<int>(foreseen[s]));
    }
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        int& order = orders[cluster.members[b].shape];
        order = std::max({order, shape.order, order_for_grid(cluster, needs)});
        if (shape.bessel != nullptr && shape.has_near_field()) {
            order =
                std::max(order, negligible_order(needs.data_wavenumber * shape.radius, data_order_slack * tolerance));
        }
        for (const Point source : cluster.line_sources()) {
            order = std::max(order, order_for_source(cluster, b, source, needs, maker));
        }
    }
    maker.make(cluster, orders, 0);
}

}  // namespace gemsem
