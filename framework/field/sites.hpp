// Points at which a field is wanted, sorted by the parts of the wave that reach them.
//
// In the ambient fluid the field is the incident wave plus what each body scatters; in a body's own fluid it is that
// body's alone. A body's part is one of its series, or its `near_field`, or a series and its remainder.
#pragma once

#include "field/patches.hpp"

namespace gemsem {

/// The points that one series reaches, in its polar coordinates.
struct PolarPoints {
    std::vector<Index> indices;
    std::vector<double> radii;
    std::vector<Complex> directions;  ///< exp(i theta)

    /// Appends a point at this offset from the centre.
    void add(Index index, Point offset);
};

/// The points that a body evaluates itself, in its frame.
struct NearPoints {
    Index body = 0;
    std::vector<Index> indices;
    std::vector<Point> local;
};

/// A remainder is orthogonal to every low order, so integrals against smooth data leave it out.
enum class Remainders { with, without };

class Sites {
public:
    Sites(const Cluster& cluster, std::vector<Point> points);

    const Cluster& cluster() const { return *cluster_; }
    Index size() const { return std::ssize(points_); }
    std::span<const Point> points() const { return points_; }
    const Material& material(Index i) const { return locations_[i].material; }
    bool is_solid(Index i) const { return material(i).kind == Material::Kind::solid; }

    /// Of the points in the ambient fluid.
    Patches make_patches(PatchUse use) const;
    /// The patches must be these sites' own.
    PolarPoints reached_by(const Series& series, const Patches& patches) const;
    /// Only the bodies that have such points.
    std::vector<NearPoints> near_points(Remainders remainders, const Patches& patches) const;

private:
    /// The points where a body may add to the field itself: the ambient ones near it, and those in its own fluid.
    std::vector<Index> points_of_body(Index body, const Patches& patches) const;

    const Cluster* cluster_;
    std::vector<Point> points_;
    std::vector<Location> locations_;
    std::vector<Index> ambient_;
    std::vector<std::vector<Index>> in_own_fluid_;  ///< per body
};

/// The matrix that takes a body's unknowns to its own part of the field at points in its frame. Concurrent.
ComplexMatrix near_matrix(const Shape& shape, Complex k, std::span<const Point> local);

}  // namespace gemsem
