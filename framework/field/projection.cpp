#include "field/projection.hpp"

#include <numeric>

#include "support/parallel.hpp"
#include "support/vector_clones.hpp"

namespace gemsem {
namespace {

constexpr Index points_at_once = 256;  // so that their matrices stay in the cache

/// The sums of one column of the table against two columns of moments.
GEMSEM_VECTOR_CLONES std::array<double, 2> paired_sums(std::span<const double> table, std::span<const double> a,
                                                       std::span<const double> b) {
    std::array<double, panel_nodes> with_a{};
    std::array<double, panel_nodes> with_b{};
    for (std::size_t first = 0; first < table.size(); first += panel_nodes) {
#pragma omp simd
        for (std::size_t j = 0; j < panel_nodes; ++j) {
            with_a[j] += table[first + j] * a[first + j];
            with_b[j] += table[first + j] * b[first + j];
        }
    }
    return {std::reduce(with_a.begin(), with_a.end()), std::reduce(with_b.begin(), with_b.end())};
}

/// Adds `share` times the integrals of the terms of orders -order..order against one function's moments.
void add_integrals(const RadialFunctions& radial, const RadialTable& table, const RealMatrix& moments, Complex share,
                   int order, std::span<Complex> integrals) {
    const Index middle = std::ssize(integrals) / 2;
    for (int n = 0; n <= order; ++n) {
        const auto sums = [&](const RealMatrix& part) {
            if (part.rows() == 0) return std::array<double, 2>{};
            return paired_sums(part.column(n), moments.column(std::max(2 * n - 1, 0)), moments.column(2 * n));
        };
        const auto real = sums(table.real);
        const auto imag = sums(table.imag);
        const Complex cosine = share * radial.factor(n) * Complex(real[0], imag[0]);
        const Complex sine = share * radial.factor(n) * Complex(-imag[1], real[1]);
        integrals[middle + n] += n == 0 ? cosine : cosine + sine;
        if (n > 0) integrals[middle - n] += cosine - sine;
    }
}

}  // namespace

Projection::Projection(Sites sites, RealMatrix data, int incident_order, std::span<const Complex> wavenumbers)
    : sites_(std::move(sites)), data_(std::move(data)) {
    const Cluster& cluster = sites_.cluster();
    double largest = 0;
    for (const Complex k : wavenumbers) largest = std::max(largest, std::abs(k));
    const std::vector<Series> all = list_series(cluster, incident_order, false);
    series_.resize(all.size());
    parallel_for(std::ssize(all), [&](Index s) { series_[s] = reduce(all[s], largest); });
    std::erase_if(series_, [](const SeriesMoments& reduced) { return reduced.radii.empty(); });

    for (NearPoints& points : sites_.near_points(Remainders::without)) {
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

Projection::SeriesMoments Projection::reduce(const Series& series, double wavenumber) const {
    const std::vector<Panel> panels = make_panels(sites_, series, wavenumber);
    SeriesMoments reduced{series, {}, {}};
    reduced.series.order = 0;
    for (const Panel& panel : panels) {
        reduced.radii.insert(reduced.radii.end(), panel.nodes.begin(), panel.nodes.end());
        reduced.series.order = std::max(reduced.series.order, panel.order);
    }
    reduced.moments.assign(data_.columns(), RealMatrix(std::ssize(reduced.radii), 2 * reduced.series.order + 1));
    RealMatrix interpolation;
    RealMatrix angular;
    for (Index p = 0; p < std::ssize(panels); ++p) {
        const Panel& panel = panels[p];
        for (Index first = 0; first < std::ssize(panel.points.indices); first += points_at_once) {
            const Index count = std::min(points_at_once, std::ssize(panel.points.indices) - first);
            panel.interpolation(first, count, interpolation);
            panel.angular(first, count, angular);
            for (Index f = 0; f < data_.columns(); ++f) {
                RealMatrix weighted = interpolation;
                for (Index i = 0; i < count; ++i) {
                    const double value = data_(panel.points.indices[first + i], f);
                    for (Index j = 0; j < panel_nodes; ++j) weighted(i, j) *= value;
                }
                kernels::add_product(
                    weighted, angular,
                    reduced.moments[f].view().block(p * panel_nodes, 0, panel_nodes, angular.columns()),
                    Form::transposed);
            }
        }
    }
    return reduced;
}

ComplexMatrix Projection::integrate_near(const NearMoments& near, Complex k) const {
    const Shape& shape = sites_.cluster().shape_of(near.points.body);
    ComplexMatrix integrals(shape.unknowns, near.data.columns());
    for (Index first = 0; first < near.data.rows(); first += points_at_once) {
        ComplexMatrix values(std::min(points_at_once, near.data.rows() - first), near.data.columns());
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
    thread_local RadialTable table;
    for (const auto& [series, radii, moments] : series_) {
        std::span<Complex> integrals = functional.incident;
        if (series.body >= 0) {
            auto& part = series.kind == Series::Kind::outgoing ? functional.outgoing : functional.interior;
            integrals = cluster.orders_of(series.body, as_column(part)).column(0);
        }
        const int order = std::min(series.order, static_cast<int>(integrals.size() / 2));
        const RadialFunctions radial(series, k, order);
        radial.tabulate(radii, order, table);
        for (std::size_t f = 0; f < moments.size(); ++f) {
            add_integrals(radial, table, moments[f], mixture[f], order, integrals);
        }
    }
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
