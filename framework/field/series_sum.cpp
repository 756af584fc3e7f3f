#include "field/series_sum.hpp"

#include "support/parallel.hpp"
#include "support/vector_clones.hpp"

namespace gemsem {
namespace {

/// With more frames than this, matrix products pay, and the batches below are sized for them.
constexpr Index few_frames = 10;
/// So many terms or points go through a product together: for few frames, and for many. They keep it in the cache.
constexpr std::array<Index, 2> terms_at_once{8, 32};
constexpr std::array<Index, 2> interpolated_at_once{48, 192};

/// A matrix of this thread's own, with whatever it last held. Clearing a new one for each panel would cost more than
/// its use.
RealView scratch_matrix(Index rows, Index columns) {
    thread_local std::vector<double> values;
    if (std::ssize(values) < rows * columns) values.resize(rows * columns);
    return {values.data(), rows, columns, rows};
}

/// One wave's series in the real angular functions.
struct Term {
    Index wave = 0;
    RadialFunctions radial;
    std::vector<Complex> coefficients;

    int order() const { return static_cast<int>(coefficients.size() / 2); }
};

/// Leaves out the waves that lack the series or have no weight.
std::vector<Term> make_terms(const Series& series, std::span<const Wave> waves,
                             std::span<const std::vector<Complex>> local, ConstComplexView weights) {
    std::vector<Term> terms;
    for (Index l = 0; l < std::ssize(waves); ++l) {
        if (!series.coefficients(waves[l], local[l]).empty() && largest_entry(weights.middle_rows(l, 1)) != 0) {
            terms.push_back({l});
        }
    }
    parallel_pieces(std::ssize(terms), terms_at_once[1], [&](Index first, Index count) {
        for (Term& term : std::span(terms).subspan(first, count)) {
            const std::span<const Complex> given = series.coefficients(waves[term.wave], local[term.wave]);
            const int order = static_cast<int>(given.size() / 2);
            term.radial = RadialFunctions(series, waves[term.wave].k, order);
            term.coefficients.reserve(given.size());
            term.coefficients.push_back(term.radial.factor(0) * given[order]);
            for (int n = 1; n <= order; ++n) {
                const Complex factor = term.radial.factor(n);
                term.coefficients.push_back(factor * (given[order + n] + given[order - n]));
                term.coefficients.push_back(factor * imaginary_unit * (given[order + n] - given[order - n]));
            }
        }
    });
    return terms;
}

/// Writes the real and the imaginary part of each (angular function, node) of the term.
GEMSEM_VECTOR_CLONES void write_term(const Term& term, const Panel& panel, int order, RadialTable& table, double* real,
                                     double* imag) {
    static constexpr std::array<double, panel_nodes> zeros{};
    term.radial.tabulate(panel.nodes, order, table);
    for (Index c = 0; c <= 2 * order; ++c, real += panel_nodes, imag += panel_nodes) {
        const double* x = &table.real(0, (c + 1) / 2);
        const double* y = table.imag.rows() > 0 ? &table.imag(0, (c + 1) / 2) : zeros.data();
        const double a = term.coefficients[c].real();
        const double b = term.coefficients[c].imag();
#pragma omp simd
        for (Index j = 0; j < panel_nodes; ++j) {
            real[j] = a * x[j] - b * y[j];
            imag[j] = a * y[j] + b * x[j];
        }
    }
}

/// The frames at the panel's nodes: a row per (angular function, node). Two rows of `weights` go with each term.
RealMatrix sum_at_nodes(const Panel& panel, std::span<const Term> terms, ConstRealView weights) {
    const Index group = terms_at_once[weights.columns > few_frames ? 1 : 0];
    RealMatrix sums(panel_nodes * panel.angular_count(), weights.columns);
    const RealView parts = scratch_matrix(sums.rows(), 2 * group);
    RadialTable table;
    for (Index first = 0; first < std::ssize(terms); first += group) {
        const std::span<const Term> some = terms.subspan(first, std::min(group, std::ssize(terms) - first));
        const int top = std::min(panel.order, std::ranges::max_element(some, {}, &Term::order)->order());
        const RealView used = parts.block(0, 0, panel_nodes * (2 * top + 1), 2 * std::ssize(some));
        for (Index t = 0; t < std::ssize(some); ++t) {
            const int order = std::min(top, some[t].order());
            write_term(some[t], panel, order, table, &used(0, 2 * t), &used(0, 2 * t + 1));
            for (const Index column : {2 * t, 2 * t + 1}) {
                std::ranges::fill(used.column(column).subspan(panel_nodes * (2 * order + 1)), 0);
            }
        }
        kernels::add_product(used, weights.middle_rows(2 * first, used.columns), sums.view().middle_rows(0, used.rows));
    }
    return sums;
}

/// Interpolates in the radius first, frame by frame.
GEMSEM_VECTOR_CLONES void interpolate_few(ConstRealView radial, ConstRealView angular, ConstRealView sums,
                                          RealMatrix& work, RealView values) {
    for (Index f = 0; f < sums.columns; ++f) {
        work.reset(angular.rows, angular.columns);
        kernels::add_product(radial, {&sums(0, f), panel_nodes, angular.columns, panel_nodes}, work);
        for (Index c = 0; c < angular.columns; ++c) {
#pragma omp simd
            for (Index i = 0; i < angular.rows; ++i) values(i, f) += work(i, c) * angular(i, c);
        }
    }
}

/// Forms the products of both bases once, a few angular functions at a time, and leaves the rest to matrix products.
GEMSEM_VECTOR_CLONES void interpolate_many(ConstRealView radial, ConstRealView angular, ConstRealView sums,
                                           RealView values) {
    constexpr Index group = 16;
    const RealView work = scratch_matrix(angular.rows, group * panel_nodes);
    for (Index first = 0; first < angular.columns; first += group) {
        const Index count = std::min(group, angular.columns - first) * panel_nodes;
        for (Index c = 0; c < count; ++c) {
            const double* a = &radial(0, c % panel_nodes);
            const double* b = &angular(0, first + c / panel_nodes);
            double* both = &work(0, c);
#pragma omp simd simdlen(8)
            for (Index i = 0; i < angular.rows; ++i) both[i] = a[i] * b[i];
        }
        kernels::add_product(work.middle_columns(0, count), sums.middle_rows(first * panel_nodes, count), values);
    }
}

void add_to_points(const Panel& panel, ConstRealView sums, RealView frames) {
    const Index batch = interpolated_at_once[sums.columns > few_frames ? 1 : 0];
    RealMatrix radial;
    RealMatrix angular;
    RealMatrix work;
    RealMatrix values;
    for (Index first = 0; first < std::ssize(panel.points.indices); first += batch) {
        const Index count = std::min(batch, std::ssize(panel.points.indices) - first);
        panel.interpolation(first, count, radial);
        panel.angular(first, count, angular);
        values.reset(count, sums.columns);
        sums.columns > few_frames ? interpolate_many(radial, angular, sums, values)
                                  : interpolate_few(radial, angular, sums, work, values);
        for (Index f = 0; f < sums.columns; ++f) {
            for (Index i = 0; i < count; ++i) frames(panel.points.indices[first + i], f) += values(i, f);
        }
    }
}

}  // namespace

void add_series_sum(const Series& series, std::vector<Panel> panels, std::span<const Wave> waves,
                    std::span<const std::vector<Complex>> local, ConstComplexView weights, RealView frames) {
    if (panels.empty()) return;
    const std::vector<Term> terms = make_terms(series, waves, local, weights);
    // Re(w z) = Re w Re z - Im w Im z
    RealMatrix split(2 * std::ssize(terms), weights.columns);
    for (Index f = 0; f < weights.columns; ++f) {
        for (Index t = 0; t < std::ssize(terms); ++t) {
            split(2 * t, f) = weights(terms[t].wave, f).real();
            split(2 * t + 1, f) = -weights(terms[t].wave, f).imag();
        }
    }
    // Panels share no points, so they need no lock. The largest go first, so that the threads finish together.
    std::ranges::sort(panels, std::greater(), [&](const Panel& panel) {
        return panel.angular_count() * std::ssize(terms) * 2 + panel.angular_count() * std::ssize(panel.points.indices);
    });
    parallel_for(std::ssize(panels),
                 [&](Index p) { add_to_points(panels[p], sum_at_nodes(panels[p], terms, split), frames); });
}

}  // namespace gemsem
