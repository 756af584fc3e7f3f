#include "cluster/cluster.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace gemsem {
namespace {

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

void share_links(Cluster& cluster) {
    std::map<std::tuple<Index, Index, double, double>, Index> known;
    for (Index target = 0; target < cluster.size(); ++target) {
        const double rounding = 1e-12 * cluster.bodies[target].radius;
        for (Index source = 0; source < cluster.size(); ++source) {
            if (source == target) continue;
            const Point offset = cluster.bodies[target].placement.centre - cluster.bodies[source].placement.centre;
            const Link link{cluster.members[target].shape, cluster.members[source].shape, offset, {}};
            const std::tuple key{link.target_shape, link.source_shape, std::round(offset.x / rounding),
                                 std::round(offset.y / rounding)};
            const auto [entry, is_new] = known.try_emplace(key, std::ssize(cluster.links));
            if (is_new) cluster.links.push_back(link);
            cluster.links[entry->second].pairs.emplace_back(target, source);
        }
    }
}

}  // namespace

Cluster arrange_cluster(std::span<const PlacedBody> bodies) {
    Cluster cluster;
    if (bodies.empty()) return cluster;
    cluster.bodies.assign(bodies.begin(), bodies.end());
    cluster.centre = bounding_box(bodies).centre();
    for (const PlacedBody& placed : bodies) {
        cluster.extent = std::max(cluster.extent, length(placed.placement.centre - cluster.centre) + placed.radius);
    }
    share_shapes(cluster);
    share_links(cluster);
    return cluster;
}

bool is_near(const PlacedBody& body, Point source) {
    return length(source - body.placement.centre) < 3 * body.radius;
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

double Cluster::largest_index() const {
    double index = 1;
    for (const PlacedBody& placed : bodies) index = std::max(index, placed.body->largest_index());
    return index;
}

std::vector<int> Cluster::body_orders() const {
    std::vector<int> result;
    for (const Member& member : members) result.push_back(shapes[member.shape].order);
    return result;
}

}  // namespace gemsem
