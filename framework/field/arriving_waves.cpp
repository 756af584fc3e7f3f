#include "field/arriving_waves.hpp"

#include "gemsem/assert.hpp"
#include "gemsem/waves.hpp"
#include "support/parallel.hpp"

namespace gemsem {

ArrivingWaves::ArrivingWaves(const Cluster& cluster, std::span<const Point> points, const RealMatrix& data,
                             double wavenumber)
    : cluster_(&cluster), moments_(cluster.size()) {
    GEMSEM_ASSERT(data.rows() == std::ssize(points));
    parallel_for(cluster.size(), [&](Index b) {
        const Shape& shape = cluster.shape_of(b);
        const Series series{
            Series::Kind::outgoing, cluster.bodies[b].placement.centre, shape.order, b, 0, shape.radius};
        PolarPoints polar;
        for (Index i = 0; i < std::ssize(points); ++i) {
            const Point offset = points[i] - series.centre;
            const double r = length(offset);
            if (is_inside(r, shape.radius)) continue;
            polar.indices.push_back(i);
            polar.radii.push_back(r);
            polar.turns.emplace_back(offset.x / r, offset.y / r);
        }
        moments_[b] = SeriesMoments(series, make_panels(polar, series, wavenumber, cluster.tolerance), data);
    });
}

ComplexMatrix ArrivingWaves::operator()(Complex k, std::span<const Complex> mixture) const {
    ComplexMatrix arriving(cluster_->orders, 1);
    for (Index b = 0; b < cluster_->size(); ++b) {
        moments_[b].add_integrals(k, mixture, cluster_->orders_of(b, arriving.view()).column(0));
    }
    reverse_orders(*cluster_, arriving);
    for (Complex& value : arriving.values()) value *= imaginary_unit / 4.0;
    return arriving;
}

}  // namespace gemsem
