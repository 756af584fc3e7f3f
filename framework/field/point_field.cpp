#include "field/point_field.hpp"

namespace gemsem {
namespace {

void add_series(const Series& series, const PolarPoints& polar, Complex k, std::span<const Complex> coefficients,
                std::span<Complex> values) {
    if (coefficients.empty()) return;
    // At a low frequency, nothing arrives in the high orders of a lone round body.
    while (coefficients.size() > 1 && coefficients.front() == 0.0 && coefficients.back() == 0.0) {
        coefficients = coefficients.subspan(1, coefficients.size() - 2);
    }
    const int order = static_cast<int>(coefficients.size() / 2);
    const RadialFunctions radial(series, k, order);
    thread_local RadialTable table;
    radial.tabulate(polar.radii, order, table);

    const Index count = std::ssize(polar.indices);
    std::vector<Complex> phases(count, 1.0);
    std::vector<Complex> sums(count);
    for (int n = 0; n <= order; ++n) {
        const Complex above = radial.factor(n) * coefficients[order + n];
        const Complex below = n == 0 ? 0.0 : radial.factor(n) * coefficients[order - n];
        const Complex cosine = above + below;
        const Complex sine = imaginary_unit * (above - below);
        for (Index i = 0; i < count; ++i) {
            const Complex function(table.real(i, n), table.imag.rows() > 0 ? table.imag(i, n) : 0);
            sums[i] += function * (cosine * phases[i].real() + sine * phases[i].imag());
            phases[i] *= polar.directions[i];
        }
    }
    for (Index i = 0; i < count; ++i) values[polar.indices[i]] += sums[i];
}

}  // namespace

PointField::PointField(const Cluster& cluster, std::vector<Point> points, Remainders remainders)
    : sites_(cluster, std::move(points)),
      patches_(sites_.make_patches(PatchUse::single_waves)),
      near_(sites_.near_points(remainders, patches_)) {
    for (const Series& series : list_series(cluster, 0, true, patches_.series())) {
        PolarPoints polar = sites_.reached_by(series, patches_);
        if (!polar.indices.empty()) series_.emplace_back(series, std::move(polar));
    }
}

std::vector<Complex> PointField::operator()(const Wave& wave) const {
    std::vector<Complex> values(size());
    const std::vector<Complex> local = patches_.local_coefficients(wave);
    for (const auto& [series, polar] : series_)
        add_series(series, polar, wave.k, series.coefficients(wave, local), values);
    const Cluster& cluster = sites_.cluster();
    for (const NearPoints& near : near_) {
        const ComplexMatrix own = product(near_matrix(cluster.shape_of(near.body), wave.k, near.local),
                                          cluster.unknowns_of(near.body, as_column(wave.unknowns)));
        for (Index i = 0; i < own.rows(); ++i) values[near.indices[i]] += own(i, 0);
    }
    return values;
}

}  // namespace gemsem
