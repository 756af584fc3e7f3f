#include "cluster/cluster.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "model/body_index.hpp"

namespace gemsem {
namespace {

/// Offsets that differ by less than this share of a radius differ by rounding only.
constexpr double same_offset = 1e-12;
/// From this many radii on, a line source's Bessel series about a body gains half a digit with each order.
constexpr double near_source_radii = 3;

void share_shapes(Cluster& cluster) {
    std::map<std::pair<std::string, std::vector<double>>, Index> known;
    for (const PlacedBody& placed : cluster.bodies) {
        const std::span<const double> numbers = placed.body->shape();
        Index shape = std::ssize(cluster.shapes);
        if (!numbers.empty()) {
            shape = known.try_emplace({placed.type, {numbers.begin(), numbers.end()}}, shape).first->second;
        }
        if (shape == std::ssize(cluster.shapes)) {
            const Material core = locate({&placed, 1}, placed.placement.centre).material;
            cluster.shapes.push_back({.type = placed.type, .radius = placed.radius, .core = core});
        }
        cluster.members.push_back({.shape = shape});
    }
}

}  // namespace

std::vector<Link> list_links(const Cluster& cluster) {
    std::vector<Link> links;
    std::map<std::tuple<Index, Index, double, double>, Index> known;
    for (Index target = 0; target < cluster.size(); ++target) {
        const double rounding = same_offset * cluster.bodies[target].radius;
        for (Index source = 0; source < cluster.size(); ++source) {
            if (!cluster.is_graf_pair(target, source)) continue;
            const Point offset = cluster.bodies[target].placement.centre - cluster.bodies[source].placement.centre;
            const Link link{cluster.members[target].shape, cluster.members[source].shape, offset, {}};
            const std::tuple key{link.target_shape, link.source_shape, std::round(offset.x / rounding),
                                 std::round(offset.y / rounding)};
            const auto [entry, is_new] = known.try_emplace(key, std::ssize(links));
            if (is_new) links.push_back(link);
            links[entry->second].pairs.emplace_back(target, source);
        }
    }
    return links;
}

std::vector<Index> closest_neighbours(const Cluster& cluster) {
    constexpr Index candidates =
        6;  // the index ranks by bounding squares, so the nearest circle may come a little late
    std::vector<Index> excluded(cluster.size(), 1);
    for (const auto& [one, other] : cluster.direct_pairs) {
        ++excluded[one];
        ++excluded[other];
    }
    const BodyIndex index(cluster.bodies);
    std::vector<Index> neighbours;
    for (Index b = 0; b < cluster.size(); ++b) {
        const std::vector<Index> nearest = index.nearest(cluster.bodies[b].placement.centre, excluded[b] + candidates);
        const auto found = std::ranges::find_if(nearest, [&](Index other) { return cluster.is_graf_pair(b, other); });
        neighbours.push_back(found == nearest.end() ? -1 : *found);
    }
    return neighbours;
}

Cluster arrange_cluster(std::span<const PlacedBody> bodies) {
    Cluster cluster;
    if (bodies.empty()) return cluster;
    cluster.bodies.assign(bodies.begin(), bodies.end());
    cluster.centre = bounding_box(bodies).centre();
    for (const PlacedBody& placed : bodies) {
        cluster.extent = std::max(cluster.extent, length(placed.placement.centre - cluster.centre) + placed.radius);
    }
    share_shapes(cluster);
    return cluster;
}

bool is_near(const PlacedBody& body, Point source) {
    return length(source - body.placement.centre) < near_source_radii * body.radius;
}

bool Cluster::is_graf_pair(Index one, Index other) const {
    return one != other && !std::ranges::binary_search(direct_pairs, BodyPair(std::minmax(one, other)));
}

std::vector<Point> Cluster::line_sources() const {
    std::vector<Point> positions;
    for (const Source& source : sources) {
        if (const auto* line = std::get_if<LineSource>(&source)) positions.push_back(line->position);
    }
    return positions;
}

std::optional<Point> Cluster::near_source(Index body, const Source& source) const {
    const auto* line = std::get_if<LineSource>(&source);
    if (line == nullptr || shape_of(body).near_source == nullptr || !is_near(bodies[body], line->position)) return {};
    return bodies[body].to_local(line->position);
}

double Cluster::residual_tolerance() const {
    constexpr double margin = 10;         // for a preconditioned residual that understates the error
    constexpr double attainable = 1e-14;  // in spite of rounding
    return std::max(solve_tolerance.value_or(tolerance / margin), attainable);
}

double Cluster::largest_index() const {
    double index = 1;
    for (const PlacedBody& placed : bodies) index = std::max(index, placed.body->largest_index());
    return index;
}

std::vector<int> Cluster::body_orders() const {
    std::vector<int> result;
    result.reserve(members.size());
    for (const Member& member : members) result.push_back(shapes[member.shape].order);
    return result;
}

}  // namespace gemsem
