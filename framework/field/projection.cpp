#include "field/projection.hpp"

#include "gemsem/assert.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

constexpr Index near_points_at_once = 256;  // so that their matrix stays in the cache

}  // namespace

Projection::Projection(Sites sites, RealMatrix data, int incident_order, std::span<const Complex> wavenumbers)
    : sites_(std::move(sites)), patches_(sites_.make_patches(PatchUse::panels)), data_(std::move(data)) {
    GEMSEM_ASSERT(data_.rows() == sites_.size());
    const Cluster& cluster = sites_.cluster();
    double largest = 0;
    for (const Complex k : wavenumbers) largest = std::max(largest, std::abs(k));
    const std::vector<Series> all = list_series(cluster, incident_order, false, patches_.series());
    series_.resize(all.size());
    parallel_for(std::ssize(all), [&](Index s) {
        std::vector<Panel> panels =
            make_panels(sites_.reached_by(all[s], patches_), all[s], largest, cluster.tolerance);
        trim_orders_for_data(panels, all[s], largest, cluster.tolerance, data_);
        series_[s] = SeriesMoments(all[s], panels, data_);
    });
    std::erase_if(series_, [](const SeriesMoments& moments) { return moments.empty(); });

    for (NearPoints& points : sites_.near_points(Remainders::without, patches_)) {
        RealMatrix own(std::ssize(points.indices), data_.columns());
        for (Index j = 0; j < own.columns(); ++j) {
            for (Index i = 0; i < own.rows(); ++i) own(i, j) = data_(points.indices[i], j);
        }
        Skeleton skeleton(cluster.shape_of(points.body), points.local, wavenumbers, cluster.tolerance);
        NearMoments& near = near_.emplace_back(NearMoments{std::move(points), std::move(own), std::move(skeleton), {}});
        near.moments.resize(near.skeleton.wavenumbers().size());
        parallel_for(std::ssize(near.moments),
                     [&](Index q) { near.moments[q] = integrate_near(near, near.skeleton.wavenumbers()[q]); });
    }
}

ComplexMatrix Projection::integrate_near(const NearMoments& near, Complex k) const {
    const Shape& shape = sites_.cluster().shape_of(near.points.body);
    ComplexMatrix integrals(shape.unknowns, near.data.columns());
    for (Index first = 0; first < near.data.rows(); first += near_points_at_once) {
        ComplexMatrix values(std::min(near_points_at_once, near.data.rows() - first), near.data.columns());
        copy(near.data.view().middle_rows(first, values.rows()), values.view());
        kernels::add_product(near_matrix(shape, k, std::span(near.points.local).subspan(first, values.rows())), values,
                             integrals, Form::transposed);
    }
    return integrals;
}

Functional Projection::operator()(Complex k, std::span<const Complex> mixture, int incident_order) const {
    const Cluster& cluster = sites_.cluster();
    Functional functional{std::vector<Complex>(2 * incident_order + 1), std::vector<Complex>(cluster.orders),
                          std::vector<Complex>(cluster.orders), std::vector<Complex>(cluster.unknowns)};
    std::vector<Complex> on_local(patches_.size());
    for (const SeriesMoments& moments : series_) {
        const Series& series = moments.series();
        std::span<Complex> integrals = functional.incident;
        if (series.kind == Series::Kind::local) {
            integrals = std::span(on_local).subspan(series.first, 2 * patches_.series()[series.patch].order + 1);
        } else if (series.body >= 0) {
            auto& part = series.kind == Series::Kind::outgoing ? functional.outgoing : functional.interior;
            integrals = cluster.orders_of(series.body, as_column(part)).column(0);
        }
        moments.add_integrals(k, mixture, integrals);
    }
    patches_.add_transposed(k, std::move(on_local), functional.outgoing);
    for (const NearMoments& near : near_) {
        const ComplexView own = cluster.unknowns_of(near.points.body, as_column(functional.unknowns));
        const auto factors = near.skeleton.factors(k);
        if (!factors) {
            kernels::add_product(integrate_near(near, k), as_column(mixture), own);
            continue;
        }
        for (std::size_t q = 0; q < factors->size(); ++q) {
            std::vector<Complex> shares(mixture.begin(), mixture.end());
            for (Complex& share : shares) share *= (*factors)[q];
            kernels::add_product(near.moments[q], as_column(shares), own);
        }
    }
    return functional;
}

}  // namespace gemsem
