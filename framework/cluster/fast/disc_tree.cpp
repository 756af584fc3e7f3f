#include "cluster/fast/disc_tree.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

Disc enclosing_disc(std::span<const Disc> items, std::span<const Index> indices) {
    if (indices.size() == 1) return items[indices.front()];
    const Point first = items[indices.front()].centre;
    Rectangle box{{first.x, first.x}, {first.y, first.y}};
    for (const Index i : indices) {
        const auto& [centre, radius, reach] = items[i];
        box.x = {std::min(box.x.low, centre.x - radius), std::max(box.x.high, centre.x + radius)};
        box.y = {std::min(box.y.low, centre.y - radius), std::max(box.y.high, centre.y + radius)};
    }
    Disc disc{box.centre()};
    for (const Index i : indices) {
        const double distance = length(items[i].centre - disc.centre);
        disc.radius = std::max(disc.radius, distance + items[i].radius);
        disc.reach = std::max(disc.reach, distance + items[i].reach);
    }
    return disc;
}

void inherit_gaps(const DiscTree& tree, std::vector<double>& gaps) {
    for (Index node = 1; node < tree.size(); ++node) {
        const Index parent = tree[node].parent;
        gaps[node] = std::min(gaps[node], gaps[parent] - length(tree[node].disc.centre - tree[parent].disc.centre));
    }
}

}  // namespace

bool are_separated(const Disc& one, const Disc& other) {
    const Point offset = one.centre - other.centre;
    const double least = std::max((one.radius + other.radius) / separation_ratio, one.reach + other.reach);
    return dot(offset, offset) > least * least;
}

Rectangle box_around(std::span<const Point> points, std::span<const Index> indices) {
    GEMSEM_ASSERT(!indices.empty());
    const Point first = points[indices.front()];
    Rectangle box{{first.x, first.x}, {first.y, first.y}};
    for (const Index i : indices) {
        box.x = {std::min(box.x.low, points[i].x), std::max(box.x.high, points[i].x)};
        box.y = {std::min(box.y.low, points[i].y), std::max(box.y.high, points[i].y)};
    }
    return box;
}

Index bisect(std::span<const Point> points, std::span<Index> indices) {
    GEMSEM_ASSERT(indices.size() >= 2);
    const Rectangle box = box_around(points, indices);
    const bool is_wide = box.x.width() >= box.y.width();
    const auto second_half = std::stable_partition(indices.begin(), indices.end(), [&](Index i) {
        return is_wide ? points[i].x < box.x.middle() : points[i].y < box.y.middle();
    });
    const Index count = second_half - indices.begin();
    return count > 0 && count < std::ssize(indices) ? count : std::ssize(indices) / 2;  // the points may coincide
}

DiscTree::DiscTree(std::span<const Disc> items) : order_(items.size()), leaves_(items.size()) {
    GEMSEM_ASSERT(!items.empty());
    std::iota(order_.begin(), order_.end(), 0);
    std::vector<Point> centres;
    for (const Disc& item : items) centres.push_back(item.centre);
    nodes_.push_back({.count = std::ssize(items)});
    level_starts_.push_back(0);
    while (level_starts_.back() < size()) {
        const Index level_first = level_starts_.back();
        level_starts_.push_back(size());
        for (Index node = level_first; node < level_starts_.back(); ++node) {
            const Index first = nodes_[node].first;
            const Index count = nodes_[node].count;
            nodes_[node].disc = enclosing_disc(items, items_of(node));
            if (count == 1) {
                leaves_[order_[first]] = node;
                continue;
            }
            const Index half = bisect(centres, std::span(order_).subspan(first, count));
            nodes_[node].first_child = size();
            nodes_.push_back({.parent = node, .first = first, .count = half});
            nodes_.push_back({.parent = node, .first = first + half, .count = count - half});
        }
    }
}

Interactions pair_up(const DiscTree& sources, const DiscTree& targets, const NodeFilter& usable_source,
                     const NodeFilter& usable_target) {
    constexpr double unpaired = std::numeric_limits<double>::infinity();
    Interactions result{std::vector<std::vector<Index>>(targets.size()),
                        std::vector<std::vector<Index>>(targets.size()), std::vector(sources.size(), unpaired),
                        std::vector(targets.size(), unpaired)};
    std::vector<std::pair<Index, Index>> pending{{0, 0}};
    while (!pending.empty()) {
        const auto [s, t] = pending.back();
        pending.pop_back();
        const DiscTree::Node& source = sources[s];
        const DiscTree::Node& target = targets[t];
        bool split_source = !source.is_leaf() && (target.is_leaf() || source.disc.radius > target.disc.radius);
        if (are_separated(source.disc, target.disc)) {
            split_source = !source.is_leaf() && usable_source && !usable_source(s);
            if (!split_source && (target.is_leaf() || !usable_target || usable_target(t))) {
                const double distance = length(source.disc.centre - target.disc.centre);
                result.far[t].push_back(s);
                result.source_gaps[s] = std::min(result.source_gaps[s], distance - target.disc.radius);
                result.target_gaps[t] = std::min(result.target_gaps[t], distance - source.disc.radius);
                continue;
            }
        } else if (source.is_leaf() && target.is_leaf()) {
            result.near[t].push_back(s);
            continue;
        }
        for (const Index child : {1, 0}) {
            pending.emplace_back(split_source ? source.first_child + child : s,
                                 split_source ? t : target.first_child + child);
        }
    }
    inherit_gaps(sources, result.source_gaps);
    inherit_gaps(targets, result.target_gaps);
    return result;
}

}  // namespace gemsem
