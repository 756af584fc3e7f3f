#include "cluster/close_neighbours.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>

#include "cluster/block.hpp"
#include "gemsem/direct_coupling.hpp"
#include "model/body_index.hpp"
#include "support/plugin_call.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// Graf's theorem is the cheaper up to this order, where a body has about as many waves as a wall has nodes.
constexpr double most_graf_orders = 150;
/// One direct pair costs a cluster its preconditioner on the low orders. Above this many bodies that outweighs the
/// orders, and Graf's theorem is kept for twice as many.
constexpr std::size_t few_bodies = 24;
/// Placements that differ by less than this, in radii and radians, differ by rounding only.
constexpr double same_placement = 1e-12;
/// From one level to the next, L and the whole distance shrink by these. A wall's unknowns then grow by half at most.
constexpr double size_step = 0.5;
constexpr double distance_step = 0.85;
/// A corner is a weaker singularity than a source, so at the first level it counts as this much farther away.
constexpr double corner_slack = 0.5;
/// The points of a wall at which distances are sampled.
constexpr int distance_samples = 256;

/// A cylinder's own unknowns are its orders, so two of them gain nothing from direct coupling.
bool fills_its_circle(const PlacedBody& placed) {
    constexpr int samples = 7;
    constexpr double just_inside = 1 - 1e-9;
    for (int i = 0; i < samples; ++i) {
        const Point point = polar_point(just_inside * placed.radius, i);
        if (placed.body->material(point).kind == Material::Kind::ambient) return false;
    }
    return true;
}

/// For a neighbour whose wall, and whose nearest singularity, are at these distances.
double stated_distance(double to_wall, double to_singularity, double size, int level) {
    const double slack = std::pow(size_step, level);
    const double smooth = std::sqrt(to_wall * (to_wall + slack * size));
    return std::min(smooth, to_singularity * (1 + slack * corner_slack)) * std::pow(distance_step, level);
}

/// K = F E, for the target's nodes in the source's frame.
ComplexMatrix direct_block(const Shape& target, const Shape& source, std::span<const WallNode> nodes, Complex k) {
    const WallParts parts = call_plugin(target.type, [&] { return target.direct->wall_parts(); });
    ComplexMatrix values(parts.values ? std::ssize(nodes) : 0, source.unknowns);
    ComplexMatrix slopes(parts.slopes ? std::ssize(nodes) : 0, source.unknowns);
    call_plugin(source.type, [&] { source.direct->scattered_field(k, nodes, {values, slopes}); });
    require_finite(source, values, "its field at a neighbour's wall", k);
    require_finite(source, slopes, "its field's slope at a neighbour's wall", k);
    ComplexMatrix block(target.unknowns, source.unknowns);
    call_plugin(target.type, [&] { target.direct->wall_forcing(k, {values, slopes}, block); });
    require_finite(target, block, "the forcing by a neighbour", k);
    return block;
}

}  // namespace

// Across a gap g, the orders about the larger circle, of radius R, fall like (1 + g / R)^-n at worst.
std::vector<BodyPair> choose_direct_pairs(std::span<const PlacedBody> bodies, double tolerance) {
    const double orders = bodies.size() <= few_bodies ? most_graf_orders : 2 * most_graf_orders;
    const double least_gap = std::expm1(-std::log(tolerance) / orders);
    std::vector<BodyPair> pairs = BodyIndex(bodies).overlapping_pairs(1 + least_gap);
    std::erase_if(pairs, [&](BodyPair pair) {
        const PlacedBody& one = bodies[pair.first];
        const PlacedBody& other = bodies[pair.second];
        const double gap = length(one.placement.centre - other.placement.centre) - one.radius - other.radius;
        if (gap > least_gap * std::max(one.radius, other.radius)) return true;
        const auto can_couple = [](const PlacedBody& placed) {
            return call_plugin(placed.type, [&] { return placed.body->optional<CoupledSolvers>() != nullptr; });
        };
        const auto is_round = [](const PlacedBody& placed) {
            return call_plugin(placed.type, [&] { return fills_its_circle(placed); });
        };
        return !can_couple(one) || !can_couple(other) || (gap > 0 && is_round(one) && is_round(other));
    });
    return pairs;
}

CloseNeighbours::CloseNeighbours(const Cluster& cluster, double tolerance)
    : of_shape_(cluster.shapes.size()), traces_(cluster.shapes.size()) {
    std::map<std::tuple<Index, Index, double, double, double>, Index> known;
    const auto add = [&](Index target, Index source) {
        const Index target_shape = cluster.members[target].shape;
        const Index source_shape = cluster.members[source].shape;
        const Placement placement = relative_placement(cluster.bodies[target], cluster.bodies[source]);
        const double size = std::min(cluster.bodies[target].radius, cluster.bodies[source].radius);
        const auto rounded = [](double value) { return std::round(value / same_placement); };
        const std::tuple key{target_shape, source_shape, rounded(placement.centre.x / size),
                             rounded(placement.centre.y / size), rounded(placement.rotation)};
        const auto [entry, is_new] = known.try_emplace(key, std::ssize(arrangements_));
        if (is_new) {
            arrangements_.push_back({target_shape, source_shape, placement, size, {}});
            of_shape_[target_shape].push_back(entry->second);
        }
        arrangements_[entry->second].pairs.emplace_back(target, source);
        if (!traces_[source_shape]) traces_[source_shape].emplace(cluster.bodies[source]);
    };
    for (const auto& [one, other] : choose_direct_pairs(cluster.bodies, tolerance)) {
        add(one, other);
        add(other, one);
    }
}

bool CloseNeighbours::has_thick_neighbour(const Cluster& cluster, Index shape) const {
    return std::ranges::any_of(of_shape_[shape], [&](Index a) {
        const Shape& neighbour = cluster.shapes[arrangements_[a].source_shape];
        return neighbour.bessel == nullptr || neighbour.core.kind != Material::Kind::ambient;
    });
}

double CloseNeighbours::source_distance(Index shape, Point point, int level) const {
    double least = std::numeric_limits<double>::infinity();
    for (const Index a : of_shape_[shape]) {
        const Arrangement& arrangement = arrangements_[a];
        const WallTrace& neighbour = *traces_[arrangement.source_shape];
        const Point there = placed_point(arrangement.target, point);
        least = std::min(least, stated_distance(neighbour.rough_distance(there), neighbour.singular_distance(there),
                                                arrangement.size, level));
    }
    return least;
}

double CloseNeighbours::least_on_circle(Index shape, double radius, int level) const {
    double least = std::numeric_limits<double>::infinity();
    for (const Index a : of_shape_[shape]) {
        const Arrangement& arrangement = arrangements_[a];
        const WallTrace& neighbour = *traces_[arrangement.source_shape];
        const Point centre = arrangement.target.centre;
        const double gap = std::abs(neighbour.nearest(centre).value - radius);
        least = std::min(least, stated_distance(gap, std::abs(neighbour.singular_distance(centre) - radius),
                                                arrangement.size, level));
    }
    return least;
}

bool CloseNeighbours::is_cautious(const Cluster& cluster, Index shape, int level, double stretch) const {
    for (const WallNode& node : thinned(cluster.shapes[shape].direct->wall_nodes(), distance_samples)) {
        double nearest = std::numeric_limits<double>::infinity();
        for (const Index a : of_shape_[shape]) {
            const Point there = placed_point(arrangements_[a].target, node.position);
            nearest = std::min(nearest, traces_[arrangements_[a].source_shape]->rough_distance(there));
        }
        if (stretch * source_distance(shape, node.position, level) > nearest) return false;
    }
    return true;
}

std::vector<DirectLink> CloseNeighbours::links(const Cluster& cluster) const {
    std::vector<DirectLink> result;
    for (const Arrangement& arrangement : arrangements_) {
        const Shape& target = cluster.shapes[arrangement.target_shape];
        const Shape& source = cluster.shapes[arrangement.source_shape];
        std::vector<WallNode> nodes;
        for (const WallNode& node : call_plugin(target.type, [&] { return target.direct->wall_nodes(); })) {
            nodes.push_back(
                {placed_point(arrangement.target, node.position), rotated(node.normal, arrangement.target.rotation)});
        }
        result.push_back(
            {[target, source, nodes](Complex k) { return direct_block(target, source, nodes, k); }, arrangement.pairs});
    }
    return result;
}

}  // namespace gemsem
