// Points at which a field is wanted, sorted by the parts of the wave that reach them.
//
// In the ambient fluid the field is the incident wave plus what each body scatters; in a body's own fluid it is that
// body's alone. A body's part is one of its series, or its `near_field`, or a series and its remainder.
#pragma once

#include "field/series.hpp"

namespace gemsem {

/// The points that one series reaches, in its polar coordinates.
struct PolarPoints {
    std::vector<Index> indices;
    std::vector<double> radii;
    std::vector<Complex> turns;  ///< exp(i theta)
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

    PolarPoints reached_by(const Series& series) const;
    /// Only the bodies that have such points.
    std::vector<NearPoints> near_points(Remainders remainders) const;

private:
    /// Whether the body adds to the field at the point.
    bool hears(Index i, Index body) const;

    const Cluster* cluster_;
    std::vector<Point> points_;
    std::vector<Location> locations_;
};

/// The matrix that takes a body's unknowns to its own part of the field at points in its frame. Concurrent.
ComplexMatrix near_matrix(const Shape& shape, Complex k, std::span<const Point> local);

}  // namespace gemsem
