#include "field/moments.hpp"

#include <numeric>

#include "gemsem/assert.hpp"
#include "gemsem/detail/vector_clones.hpp"

namespace gemsem {
namespace {

constexpr Index points_at_once = 256;  // so that their matrices stay in the cache
/// So many fill the lanes of the recurrences, and keep their table in the cache.
constexpr std::size_t panels_in_group = 4;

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
void add_terms(const RadialFunctions& radial, const RadialTable& table, const RealMatrix& moments, Complex share,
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

SeriesMoments::SeriesMoments(const Series& series, std::span<const Panel> panels, ConstRealView data)
    : series_(series) {
    series_.order = 0;
    for (std::size_t first = 0; first < panels.size(); first += panels_in_group) {
        groups_.push_back(make_group(panels.subspan(first, std::min(panels_in_group, panels.size() - first)), data));
        series_.order = std::max(series_.order, groups_.back().order);
    }
}

SeriesMoments::Group SeriesMoments::make_group(std::span<const Panel> panels, ConstRealView data) {
    Group group;
    for (const Panel& panel : panels) {
        group.radii.insert(group.radii.end(), panel.nodes.begin(), panel.nodes.end());
        group.order = std::max(group.order, panel.order);
    }
    group.moments.assign(data.columns, RealMatrix(std::ssize(group.radii), 2 * group.order + 1));
    RealMatrix interpolation;
    RealMatrix angular;
    for (Index p = 0; p < std::ssize(panels); ++p) {
        const Panel& panel = panels[p];
        for (Index first = 0; first < std::ssize(panel.points.indices); first += points_at_once) {
            const Index count = std::min(points_at_once, std::ssize(panel.points.indices) - first);
            panel.interpolation(first, count, interpolation);
            panel.angular(first, count, angular);
            for (Index f = 0; f < data.columns; ++f) {
                RealMatrix weighted = interpolation;
                for (Index i = 0; i < count; ++i) {
                    const double value = data(panel.points.indices[first + i], f);
                    for (Index j = 0; j < panel_nodes; ++j) weighted(i, j) *= value;
                }
                kernels::add_product(weighted, angular,
                                     group.moments[f].view().block(p * panel_nodes, 0, panel_nodes, angular.columns()),
                                     Form::transposed);
            }
        }
    }
    return group;
}

void SeriesMoments::add_integrals(Complex k, std::span<const Complex> mixture, std::span<Complex> integrals) const {
    if (empty()) return;
    GEMSEM_ASSERT(mixture.size() >= groups_.front().moments.size());
    const int order = std::min(series_.order, static_cast<int>(integrals.size() / 2));
    const RadialFunctions radial(series_, k, order);
    thread_local RadialTable table;
    for (const Group& group : groups_) {
        const int own_order = std::min(order, group.order);
        radial.tabulate(group.radii, own_order, table);
        for (std::size_t f = 0; f < group.moments.size(); ++f) {
            add_terms(radial, table, group.moments[f], mixture[f], own_order, integrals);
        }
    }
}

}  // namespace gemsem
