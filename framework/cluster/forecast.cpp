#include "cluster/forecast.hpp"

#include <algorithm>

#include "cluster/fit.hpp"
#include "cluster/solver_maker.hpp"
#include "support/plugin_call.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// Past this kR no memory would do, so a plugin need not be asked for its order; nor past this order for a solver.
constexpr double most_asked_phase = 1e5;
constexpr double most_asked_order = 3000;
/// The orders that the trials add to a lone body's own; and those that neighbours add where only results are wanted.
constexpr double trial_orders = 3;
constexpr double most_added_for_results = 20;
/// With more shapes than this, the solvers of as many bodies stand for all.
constexpr Index most_asked_shapes = 32;

/// For each entry of a block that a body fills by quadrature, and of one that is mostly zeros.
constexpr double integrated_entry_seconds = 6e-8;
constexpr double plain_entry_seconds = 6e-9;
constexpr double shape_seconds = 1e-5;
/// The fit refines the walls of direct pairs beyond their first solvers, which makes their blocks this much dearer.
constexpr double wall_refinement_cost = 5;
/// A body's blocks, their factors and its scattering matrix come to about this many of its M.
constexpr double blocks_per_shape = 4;

/// The images of two circles in each other gather at two limit points, so the orders about the circle of radius a fall
/// like exp(-n rate), with cosh(rate) = (d^2 + a^2 - b^2) / (2 a d). A ring's tips can quarter the rate.
double crowded_rate(const PlacedBody& placed, const PlacedBody& other) {
    const double distance = length(other.placement.centre - placed.placement.centre) / placed.radius;
    const double ratio = other.radius / placed.radius;
    return std::acosh(std::max((distance * distance + 1 - ratio * ratio) / (2 * distance), 1.0));
}

/// The bodies' own parts of the work.
struct BlockSizes {
    double unknowns = 0;
    double wall_unknowns = 0;
    double entries = 0;  ///< of every shape's M and every direct link's block
    double fill_seconds = 0;
    double factor_seconds = 0;
};

BlockSizes blocks_of_waves(const ClusterSize& size, std::span<const double> shape_orders) {
    BlockSizes blocks{.unknowns = size.waves.coefficients};
    for (const double order : shape_orders) blocks.entries += (2 * order + 1) * (2 * order + 1);
    blocks.fill_seconds = plain_entry_seconds * blocks_per_shape * blocks.entries;
    return blocks;
}

BlockSizes blocks_of_solvers(const Cluster& whole, std::span<const double> body_orders) {
    const Index count = std::ssize(whole.shapes) > most_asked_shapes ? most_asked_shapes : whole.size();
    Cluster cluster = arrange_cluster(thinned<PlacedBody>(whole.bodies, count));
    cluster.wavenumber = whole.wavenumber;
    cluster.tolerance = whole.tolerance;
    cluster.damped = whole.damped;
    const std::vector<double> sampled_orders = thinned(body_orders, count);
    std::vector<int> orders(cluster.shapes.size());
    for (Index b = 0; b < count; ++b) orders[cluster.members[b].shape] = static_cast<int>(sampled_orders[b]);
    SolverMaker(cluster, 1, {}).make(cluster, orders, 0);

    const double bodies_per_sampled = static_cast<double>(whole.size()) / static_cast<double>(count);
    const double shapes_per_sampled =
        static_cast<double>(whole.shapes.size()) / static_cast<double>(cluster.shapes.size());
    BlockSizes blocks{.unknowns = bodies_per_sampled * static_cast<double>(cluster.unknowns)};
    for (Index b = 0; b < count; ++b) {
        const Shape& shape = cluster.shape_of(b);
        if (shape.bessel == nullptr) blocks.wall_unknowns += bodies_per_sampled * static_cast<double>(shape.unknowns);
    }
    for (const Shape& shape : cluster.shapes) {
        const auto unknowns = static_cast<double>(shape.unknowns);
        const auto waves = static_cast<double>(shape.orders());
        // The blocks of a round body are diagonal, and those of decoupled orders are small blocks on a diagonal.
        const bool is_diagonal = shape.decoupled != nullptr || (shape.is_round() && shape.unknowns == shape.orders());
        const double stored_share = shape.decoupled != nullptr ? 1 / waves : 1;
        const double entries = stored_share * shapes_per_sampled * unknowns * (unknowns + 2 * waves);
        blocks.entries += entries;
        blocks.fill_seconds += entries * (shape.bessel != nullptr ? plain_entry_seconds : integrated_entry_seconds);
        if (is_diagonal) continue;
        blocks.factor_seconds += shapes_per_sampled * factorisation_seconds(unknowns) * (1 + 3 * waves / unknowns);
    }
    for (const DirectLink& link : cluster.direct_links) {
        const auto [target, source] = link.pairs.front();
        const auto entries = static_cast<double>(cluster.shape_of(target).unknowns * cluster.shape_of(source).unknowns);
        blocks.entries += entries;
        blocks.fill_seconds += integrated_entry_seconds * entries;
    }
    return blocks;
}

}  // namespace

std::vector<double> foreseen_orders(const Cluster& cluster, const ForecastNeeds& needs) {
    const std::vector<Index> neighbours = closest_neighbours(cluster);
    std::vector<double> alone(cluster.shapes.size());
    std::vector<double> orders(cluster.shapes.size());
    for (Index b = 0; b < cluster.size(); ++b) {
        const PlacedBody& placed = cluster.bodies[b];
        const Index s = cluster.members[b].shape;
        if (alone[s] == 0) {
            const double phase = needs.wavenumber * placed.radius * placed.body->largest_index();
            const auto own_order = [&] { return placed.body->order(needs.wavenumber, needs.tolerance); };
            alone[s] = phase > most_asked_phase ? phase : trial_orders + call_plugin(placed.type, own_order);
        }
        const double crowded =
            neighbours[b] < 0 ? 0 : -std::log(needs.tolerance) / crowded_rate(placed, cluster.bodies[neighbours[b]]);
        const double most_added = needs.results_only ? most_added_for_results : most_added_in_cluster;
        orders[s] = std::max(orders[s], std::clamp(crowded, alone[s], alone[s] + most_added));
    }
    return orders;
}

ClusterSize foresee_cluster(std::span<const PlacedBody> bodies, const ForecastNeeds& needs) {
    if (bodies.empty()) return {};
    Cluster cluster = arrange_cluster(bodies);
    cluster.wavenumber = needs.wavenumber;
    cluster.tolerance = needs.tolerance;
    cluster.damped = needs.damped;
    cluster.direct_pairs = choose_direct_pairs(bodies, needs.tolerance);
    ClusterSize size{.extent = cluster.extent, .has_direct_pairs = !cluster.direct_pairs.empty()};
    const std::vector<double> shape_orders = foreseen_orders(cluster, needs);
    for (const Member& member : cluster.members) size.orders.push_back(shape_orders[member.shape]);
    const std::optional<Lattice> lattice = size.has_direct_pairs ? std::nullopt : find_lattice(bodies);
    size.waves = coupling_sizes(cluster, size.orders, lattice ? &*lattice : nullptr);

    const BlockSizes blocks = needs.asks_solvers && size.waves.highest_order < most_asked_order
                                  ? blocks_of_solvers(cluster, size.orders)
                                  : blocks_of_waves(size, shape_orders);
    size.unknowns = blocks.unknowns;
    size.wall_unknowns = blocks.wall_unknowns;
    size.block_seconds = blocks.fill_seconds + shape_seconds * static_cast<double>(cluster.shapes.size());
    if (size.has_direct_pairs) size.block_seconds *= wall_refinement_cost;
    CouplingCost solve = cluster.size() > 1 ? cheapest_coupling(size.waves) : CouplingCost{};
    if (size.has_direct_pairs) solve = direct_solve_cost(size.unknowns, solve);
    size.solve_seconds = size.block_seconds + blocks.factor_seconds + solve.seconds;
    size.solve_bytes = sizeof(Complex) * blocks_per_shape / 2 * blocks.entries + solve.bytes;
    return size;
}

}  // namespace gemsem
