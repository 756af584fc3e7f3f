#include "field/arriving_waves.hpp"

#include <numeric>

#include "gemsem/assert.hpp"
#include "gemsem/waves.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

std::vector<Index> every_index(Index count) {
    std::vector<Index> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

}  // namespace

ArrivingWaves::ArrivingWaves(const Cluster& cluster, std::span<const Point> points, const RealMatrix& data,
                             double wavenumber)
    : cluster_(&cluster),
      patches_(cluster, points, every_index(std::ssize(points)), PatchUse::panels),
      moments_(cluster.size() + patches_.series().size()) {
    GEMSEM_ASSERT(data.rows() == std::ssize(points));
    parallel_for(std::ssize(moments_), [&](Index s) {
        const bool is_body = s < cluster.size();
        const Series series = is_body ? outgoing_series(cluster, s) : patches_.series()[s - cluster.size()];
        PolarPoints polar;
        for (const Index i : is_body ? patches_.points_near(s) : patches_.points_of(series.patch)) {
            const Point offset = points[i] - series.centre;
            if (!is_body || !is_inside(length(offset), series.radius)) polar.add(i, offset);
        }
        moments_[s] = SeriesMoments(series, make_panels(polar, series, wavenumber, cluster.tolerance), data);
    });
}

ComplexMatrix ArrivingWaves::operator()(Complex k, std::span<const Complex> mixture) const {
    ComplexMatrix arriving(cluster_->orders, 1);
    for (Index b = 0; b < cluster_->size(); ++b) {
        moments_[b].add_integrals(k, mixture, cluster_->orders_of(b, arriving.view()).column(0));
    }
    std::vector<Complex> on_local(patches_.size());
    for (const Series& local : patches_.series()) {
        const std::span<Complex> integrals = std::span(on_local).subspan(local.first, 2 * local.order + 1);
        moments_[cluster_->size() + local.patch].add_integrals(k, mixture, integrals);
    }
    patches_.add_transposed(k, std::move(on_local), arriving.values());
    reverse_orders(*cluster_, arriving);
    for (Complex& value : arriving.values()) value *= imaginary_unit / 4.0;
    return arriving;
}

}  // namespace gemsem
