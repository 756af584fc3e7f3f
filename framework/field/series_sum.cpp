#include "field/series_sum.hpp"

#include "field/outgoing_lanes.hpp"
#include "gemsem/detail/field_kernels.hpp"
#include "gemsem/detail/vector_clones.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// With more frames than this, larger matrix products pay.
constexpr Index few_frames = 10;
/// So many terms go through a product together, for few frames and for many. They keep it in the cache.
constexpr std::array<Index, 2> terms_at_once{8, 32};
/// So do this many points. They are a multiple of the kernel's tiles.
constexpr Index interpolated_at_once = 48;

enum class Scratch { at_nodes, at_points };

/// A matrix of this thread's own, with whatever it last held. Clearing a new one for each panel would cost more than
/// its use.
RealView scratch_matrix(Scratch use, Index rows, Index columns) {
    thread_local std::array<std::vector<double>, 2> stores;
    std::vector<double>& values = stores[static_cast<std::size_t>(use)];
    if (std::ssize(values) < rows * columns) values.resize(rows * columns);
    return {values.data(), rows, columns, rows};
}

/// Writes the real and the imaginary part of the term as two columns, with a row per (angular function, node).
GEMSEM_VECTOR_CLONES void write_term(const Term& term, const Panel& panel, RadialTable& table, RealView parts) {
    static constexpr std::array<double, panel_nodes> zeros{};
    const int order = std::min(panel.order, term.order());
    for (const Index column : {0, 1}) std::ranges::fill(parts.column(column).subspan(panel_nodes * (2 * order + 1)), 0);
    double* real = &parts(0, 0);
    double* imag = &parts(0, 1);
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
    const RealView parts = scratch_matrix(Scratch::at_nodes, sums.rows(), 2 * group);
    RadialTable table;
    for (Index first = 0; first < std::ssize(terms); first += group) {
        const std::span<const Term> some = terms.subspan(first, std::min(group, std::ssize(terms) - first));
        const int top = std::min(panel.order, std::ranges::max_element(some, {}, &Term::order)->order());
        const RealView used = parts.block(0, 0, panel_nodes * (2 * top + 1), 2 * std::ssize(some));
        for (Index t = 0; t < std::ssize(some); ++t) write_term(some[t], panel, table, used.middle_columns(2 * t, 2));
        kernels::add_product(used, weights.middle_rows(2 * first, used.columns), sums.view().middle_rows(0, used.rows));
    }
    return sums;
}

/// Each wave at the panel's nodes. The matrix lasts until this thread next asks for one.
RealView parts_at_nodes(const Panel& panel, std::span<const Term> terms, Index waves) {
    const RealView parts = scratch_matrix(Scratch::at_nodes, panel_nodes * panel.angular_count(), 2 * waves);
    if (std::ssize(terms) < waves) std::fill_n(parts.data, parts.rows * parts.columns, 0.0);
    RadialTable table;
    for (const Term& term : terms) write_term(term, panel, table, parts.middle_columns(2 * term.wave, 2));
    return parts;
}

void add_to_points(const Panel& panel, ConstRealView sums, RealView frames) {
    const std::span<const Index> points = panel.points.indices;
    RealMatrix radial;
    RealMatrix angular;
    for (Index first = 0; first < std::ssize(points); first += interpolated_at_once) {
        const Index count = std::min(interpolated_at_once, std::ssize(points) - first);
        panel.interpolation(first, count, radial);
        panel.angular(first, count, angular);
        const RealView values = scratch_matrix(Scratch::at_points, count, sums.columns);
        kernels::sum_tensor_product(radial, angular, sums, values);
        for (Index i = 0; i < count; ++i) {
            const std::span<double> own = frames.column(points[first + i]);
            for (Index f = 0; f < values.columns; ++f) own[f] += values(i, f);
        }
    }
}

/// Panels share no points, so they need no lock. The largest go first, so that the threads finish together.
void for_each_panel(std::vector<Panel>& panels, Index terms, const std::function<void(const Panel&)>& task) {
    std::ranges::sort(panels, std::greater(), [&](const Panel& panel) {
        return panel.angular_count() * (2 * terms + std::ssize(panel.points.indices));
    });
    parallel_for(std::ssize(panels), [&](Index p) { task(panels[p]); });
}

}  // namespace

void add_series_sum(const Series& series, std::vector<Panel> panels, WaveList list, ConstComplexView weights,
                    RealView frames) {
    if (panels.empty()) return;
    const std::vector<Term> terms = make_terms(series, list, [&](Index l) {
        for (Index f = 0; f < weights.columns; ++f) {
            if (weights(l, f) != 0.0) return true;
        }
        return false;
    });
    // Re(w z) = Re w Re z - Im w Im z
    RealMatrix split(2 * std::ssize(terms), weights.columns);
    for (Index f = 0; f < weights.columns; ++f) {
        for (Index t = 0; t < std::ssize(terms); ++t) {
            split(2 * t, f) = weights(terms[t].wave, f).real();
            split(2 * t + 1, f) = -weights(terms[t].wave, f).imag();
        }
    }
    for_each_panel(panels, std::ssize(terms),
                   [&](const Panel& panel) { add_to_points(panel, sum_at_nodes(panel, terms, split), frames); });
}

void add_series_parts(const Series& series, std::vector<Panel> panels, WaveList list, RealView parts) {
    if (panels.empty()) return;
    const std::vector<Term> terms = make_terms(series, list, [](Index) { return true; });
    if (OutgoingLanes::suit(series, list.waves)) {
        const OutgoingLanes lanes(terms);
        for_each_panel(panels, std::ssize(terms), [&](const Panel& panel) { lanes.add_parts(panel, parts); });
        return;
    }
    for_each_panel(panels, std::ssize(terms), [&](const Panel& panel) {
        add_to_points(panel, parts_at_nodes(panel, terms, std::ssize(list.waves)), parts);
    });
}

}  // namespace gemsem
