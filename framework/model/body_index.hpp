// A spatial index of the bodies' enclosing circles, so that no query visits every body. It is an R-tree.
#pragma once

#include "model/geometry.hpp"

namespace gemsem {

/// The circles may overlap or nest. Every query is concurrent.
class BodyIndex {
public:
    /// The bodies must outlive it.
    explicit BodyIndex(std::span<const PlacedBody> bodies);

    /// As `locate`, in logarithmic time.
    Location locate(Point point) const;
    /// The bodies whose enclosing discs come within `distance` of the point, in rising order.
    std::vector<Index> within(Point point, double distance) const;
    /// About the `count` bodies that are nearest to the point, by the distance to their enclosing discs, nearest first.
    /// They are chosen by their bounding squares, so the last few may not be the very nearest.
    std::vector<Index> nearest(Point point, Index count) const;
    /// The pairs (i, j), i < j and sorted, whose enclosing circles meet once each radius is multiplied by `growth`
    /// >= 1.
    std::vector<std::pair<Index, Index>> overlapping_pairs(double growth) const;

private:
    struct Tree;

    double distance_to(Index body, Point point) const;

    std::span<const PlacedBody> bodies_;
    std::shared_ptr<const Tree> tree_;
};

}  // namespace gemsem
