#include "model/body_index.hpp"

// Boost 1.74's Geometry includes a header that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <iterator>

#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

namespace rtrees = boost::geometry::index;

using TreePoint = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
using TreeBox = boost::geometry::model::box<TreePoint>;
using TreeEntry = std::pair<TreeBox, Index>;

/// Up to this many bodies, looking at each is quicker than a query.
constexpr Index most_bodies_unindexed = 24;

TreeBox square_around(Point centre, double half_side) {
    return {{centre.x - half_side, centre.y - half_side}, {centre.x + half_side, centre.y + half_side}};
}

}  // namespace

struct BodyIndex::Tree {
    rtrees::rtree<TreeEntry, rtrees::linear<8>> squares;

    template <class Predicate>
    std::vector<Index> query(const Predicate& predicate) const {
        std::vector<TreeEntry> entries;
        squares.query(predicate, std::back_inserter(entries));
        std::vector<Index> found;
        found.reserve(entries.size());
        for (const TreeEntry& entry : entries) found.push_back(entry.second);
        std::ranges::sort(found);
        return found;
    }
};

BodyIndex::BodyIndex(std::span<const PlacedBody> bodies) : bodies_(bodies) {
    std::vector<TreeEntry> entries;
    entries.reserve(bodies.size());
    for (Index b = 0; b < std::ssize(bodies); ++b) {
        entries.emplace_back(square_around(bodies[b].placement.centre, bodies[b].radius), b);
    }
    tree_ = std::make_shared<const Tree>(Tree{{entries.begin(), entries.end()}});
}

double BodyIndex::distance_to(Index body, Point point) const {
    return length(point - bodies_[body].placement.centre) - bodies_[body].radius;
}

Location BodyIndex::locate(Point point) const {
    if (std::ssize(bodies_) <= most_bodies_unindexed) return gemsem::locate(bodies_, point);
    Location location;
    for (const Index b : tree_->query(rtrees::intersects(square_around(point, 0)))) {
        if (refine_location(bodies_, b, point, location)) break;
    }
    return location;
}

std::vector<Index> BodyIndex::within(Point point, double distance) const {
    GEMSEM_ASSERT(distance >= 0);
    std::vector<Index> found = tree_->query(rtrees::intersects(square_around(point, distance)));
    std::erase_if(found, [&](Index b) { return distance_to(b, point) > distance; });
    return found;
}

std::vector<Index> BodyIndex::nearest(Point point, Index count) const {
    GEMSEM_ASSERT(count > 0);
    std::vector<Index> found = tree_->query(rtrees::nearest(TreePoint(point.x, point.y), static_cast<unsigned>(count)));
    std::ranges::stable_sort(found, {}, [&](Index b) { return distance_to(b, point); });
    return found;
}

// The larger body of each pair finds the other, whose grown circle adds at most (growth - 1) times the larger radius.
std::vector<std::pair<Index, Index>> BodyIndex::overlapping_pairs(double growth) const {
    GEMSEM_ASSERT(growth >= 1);
    std::vector<std::pair<Index, Index>> pairs;
    for (Index b = 0; b < std::ssize(bodies_); ++b) {
        const PlacedBody& larger = bodies_[b];
        for (const Index other : within(larger.placement.centre, 2 * growth * larger.radius)) {
            const PlacedBody& smaller = bodies_[other];
            if (std::pair(smaller.radius, other) >= std::pair(larger.radius, b)) continue;
            const double distance = length(larger.placement.centre - smaller.placement.centre);
            if (distance <= growth * (larger.radius + smaller.radius)) pairs.emplace_back(std::minmax(b, other));
        }
    }
    std::ranges::sort(pairs);
    return pairs;
}

}  // namespace gemsem
