// A binary tree of discs, and the walk over two such trees that pairs each source with each target exactly once: as
// members of two well separated nodes, or as near neighbours (the dual tree traversal of Dehnen, 2002).
#pragma once

#include <functional>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

/// Two discs are well separated if the sum of their radii is at most this share of the distance between their centres.
/// A larger share gives fewer translations of higher order.
constexpr double separation_ratio = 0.6;

struct Disc {
    Point centre;
    double radius = 0;
    /// Two discs are never well separated if the circles of their reaches meet. It is at least the radius.
    double reach = 0;
};

bool are_separated(const Disc& one, const Disc& other);

class DiscTree {
public:
    struct Node {
        Disc disc;  ///< it holds all its items' discs, and likewise their reaches
        Index parent = -1;
        Index first_child = -1;  ///< the second follows it; -1 for a leaf
        Index first = 0;         ///< of its items, in the tree's order
        Index count = 0;

        bool is_leaf() const { return first_child < 0; }
    };

    /// Each item becomes a leaf. There must be one.
    explicit DiscTree(std::span<const Disc> items);

    /// Level by level, from the root.
    std::span<const Node> nodes() const { return nodes_; }
    Index size() const { return std::ssize(nodes_); }
    const Node& operator[](Index node) const { return nodes_[node]; }
    Index levels() const { return std::ssize(level_starts_) - 1; }
    /// The nodes of a level are level_start(level), ..., level_start(level + 1) - 1.
    Index level_start(Index level) const { return level_starts_[level]; }
    std::span<const Index> items_of(Index node) const {
        return std::span(order_).subspan(nodes_[node].first, nodes_[node].count);
    }
    Index item_count() const { return std::ssize(order_); }
    Index leaf_of(Index item) const { return leaves_[item]; }

private:
    std::vector<Node> nodes_;
    std::vector<Index> level_starts_;
    std::vector<Index> order_;
    std::vector<Index> leaves_;
};

/// The nodes of two trees, paired up.
struct Interactions {
    std::vector<std::vector<Index>> far;   ///< per target node: the source nodes that are well separated from it
    std::vector<std::vector<Index>> near;  ///< per target leaf: the source leaves that are not
    /// Per node: the least distance from its centre to any disc that it or an ancestor has a far pairing with.
    std::vector<double> source_gaps;
    std::vector<double> target_gaps;
};

/// Whether a node that is no leaf may stand for its items.
using NodeFilter = std::function<bool(Index node)>;

/// The near pairs are those of items that are not well separated, whatever the filters say.
Interactions pair_up(const DiscTree& sources, const DiscTree& targets, const NodeFilter& usable_source = {},
                     const NodeFilter& usable_target = {});

/// The smallest rectangle around some of the points.
Rectangle box_around(std::span<const Point> points, std::span<const Index> indices);

/// Cuts the points' rectangle across the middle of its longer side, puts the indices of one half first, and returns
/// their number. Each half gets a point, so there must be two.
Index bisect(std::span<const Point> points, std::span<Index> indices);

}  // namespace gemsem
