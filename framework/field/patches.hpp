// The field of many bodies at many points, without visiting every body for every point.
//
// The points are cut into patches. A body adds its own series only on the patches that are near it. All the others
// reach a patch together, as one local series of regular waves about its centre, whose coefficients the fast multipole
// method gives. With few bodies or few points there are no patches, and every point counts as near every body.
#pragma once

#include "cluster/fast/disc_tree.hpp"
#include "field/series.hpp"

namespace gemsem {

/// What is done at each point, which sets the best size of a patch.
enum class PatchUse {
    single_waves,  ///< each wave is evaluated there
    panels         ///< only the sum of the waves is; a wave costs in proportion to the patches
};

class Patches {
public:
    /// Only the points listed in `indices` take part. The cluster must outlive it.
    Patches(const Cluster& cluster, std::span<const Point> points, std::vector<Index> indices, PatchUse use);

    /// The local series; the `patch` of each is its place in this list.
    std::span<const Series> series() const { return series_; }
    /// The points that a local series reaches, or those where a body must add its own field.
    std::vector<Index> points_of(Index patch) const;
    std::vector<Index> points_near(Index body) const;

    /// The number of coefficients of all local series.
    Index size() const { return size_; }
    /// Those coefficients, for a wave. Concurrent.
    std::vector<Complex> local_coefficients(const Wave& wave) const;
    /// The transpose: from a functional's values at the local series' terms, adds those at the bodies' outgoing waves.
    /// Concurrent.
    void add_transposed(Complex k, std::vector<Complex> on_local, std::span<Complex> on_outgoing) const;

private:
    enum class Direction { to_patches, to_bodies };

    std::vector<Disc> divide(std::span<const Point> points, PatchUse use);
    std::vector<Complex> translate(Complex k, std::span<const Complex> outgoing, Direction direction) const;

    const Cluster* cluster_;
    std::vector<Index> indices_;       ///< of the points, patch after patch
    std::vector<Index> patch_starts_;  ///< in that list, and its end
    std::vector<Series> series_;
    Index size_ = 0;
    std::vector<std::vector<Index>> near_patches_;  ///< per body
    std::shared_ptr<const DiscTree> bodies_;
    std::shared_ptr<const DiscTree> patches_;
};

}  // namespace gemsem
