#include "field/panels.hpp"

#include <numeric>

#include "gemsem/detail/vector_clones.hpp"
#include "gemsem/waves.hpp"

namespace gemsem {
namespace {

/// The interpolation's share of the cluster's tolerance, and the least that rounding allows.
constexpr double interpolation_share = 0.25;
constexpr double least_interpolation_error = 1e-14;
/// An order is left out of a panel where it is below this share of the interpolation's error, for a resonance may give
/// it a large coefficient.
constexpr double negligible_order_share = 0.01;
/// A branch point at the distance r troubles the interpolation about as much as a wavenumber of this over r.
constexpr double branch_point_rate = 8;
/// Points at one radius still get a panel of this share of the usual width.
constexpr double least_width_share = 1e-3;

double node_angle(Index j) {
    return pi * (j + 0.5) / panel_nodes;
}

double interpolation_error(double tolerance) {
    return std::max(interpolation_share * tolerance, least_interpolation_error);
}

/// Each panel's share of the sum of |data| over all of them, for the function in which that is largest.
std::vector<double> shares_of_data(std::span<const Panel> panels, ConstRealView data) {
    std::vector<double> shares(panels.size());
    for (Index f = 0; f < data.columns; ++f) {
        std::vector<double> sums(panels.size());
        for (std::size_t p = 0; p < panels.size(); ++p) {
            for (const Index i : panels[p].points.indices) sums[p] += std::abs(data(i, f));
        }
        const double total = std::reduce(sums.begin(), sums.end());
        for (std::size_t p = 0; p < panels.size() && total > 0; ++p) shares[p] = std::max(shares[p], sums[p] / total);
    }
    return shares;
}

class PanelLayout {
public:
    PanelLayout(const Series& series, double wavenumber, double tolerance, std::span<const double> envelope)
        : series_(series),
          envelope_(envelope),
          wavenumber_(wavenumber * series.index),
          tolerance_(tolerance),
          // The interpolant of exp(i b u) on [-1, 1] errs by 2 (b / 2)^p / p!.
          phase_(4 * std::pow(tolerance * std::tgamma(panel_nodes + 1) / 2, 1.0 / panel_nodes)) {}

    /// The panel that starts at this radius, and ends no later than `last`.
    Panel from(double r, double last) const {
        Panel panel{.order = series_.order};
        double rate = wavenumber_;
        if (series_.kind == Series::Kind::outgoing) {
            const std::vector<double> sizes = outgoing_sizes(r);
            while (panel.order > 1 && sizes[panel.order] < negligible_order_share * tolerance_) --panel.order;
            rate = std::max(rate, static_rate(std::span(sizes).first(panel.order + 1)) / r);
        } else if (series_.kind == Series::Kind::line_source) {
            rate = std::max(rate, branch_point_rate / r);
        } else if (series_.kind == Series::Kind::interior) {
            rate = std::max(rate, series_.order / series_.radius);
        } else if (series_.kind == Series::Kind::local) {
            // Its sources are well outside the patch, so its high orders are small.
            rate = std::hypot(rate, branch_point_rate / series_.radius);
        }
        const double width = phase_ / rate;
        panel.radii = {r, std::min(r + width, std::max(last, r + least_width_share * width))};
        if (series_.kind == Series::Kind::incident) {
            panel.order = std::min(
                panel.order, negligible_order(wavenumber_ * panel.radii.high, negligible_order_share * tolerance_));
        }
        for (Index j = 0; j < panel_nodes; ++j) {
            panel.nodes[j] = panel.radii.middle() + panel.radii.width() / 2 * std::cos(node_angle(j));
        }
        return panel;
    }

private:
    /// Bounds on the terms of each order n >= 0 at this radius.
    std::vector<double> outgoing_sizes(double r) const {
        Waves waves(wavenumber_, series_.radius, series_.order);
        waves.move_to(r);
        std::vector<double> sizes;
        for (int n = 0; n <= series_.order; ++n) {
            sizes.push_back(std::abs(waves.outgoing(n)) * (envelope_.empty() ? 1 : envelope_[n]));
        }
        return sizes;
    }

    /// The rate of r^-n times r, for the order that errs most. The error goes with its size, and the rate to the power
    /// p.
    double static_rate(std::span<const double> sizes) const {
        if (envelope_.empty()) return static_cast<double>(sizes.size() - 1) + branch_point_rate;
        double rate = branch_point_rate;
        for (Index n = 1; n < std::ssize(sizes); ++n) {
            rate = std::max(rate, (n + branch_point_rate) * std::pow(sizes[n], 1.0 / panel_nodes));
        }
        return rate;
    }

    const Series& series_;
    std::span<const double> envelope_;
    double wavenumber_;
    double tolerance_;
    double phase_;  ///< that the fastest function may turn through in one panel
};

}  // namespace

GEMSEM_VECTOR_CLONES void Panel::interpolation(Index first, Index count, RealMatrix& matrix) const {
    static const auto barycentric = [] {
        std::array<double, panel_nodes> weights{};
        for (Index j = 0; j < panel_nodes; ++j) weights[j] = (j % 2 == 0 ? 1 : -1) * std::sin(node_angle(j));
        return weights;
    }();
    matrix.reset(count, panel_nodes);
    std::vector<double> sums(count);
    const double nudge = 1e-100 * radii.width();  // on a node, its weight alone survives the normalisation
    for (Index j = 0; j < panel_nodes; ++j) {
        const double node = nodes[j];
        const double weight = barycentric[j];
#pragma omp simd
        for (Index i = 0; i < count; ++i) {
            matrix(i, j) = weight / ((points.radii[first + i] - node) + nudge);
            sums[i] += matrix(i, j);
        }
    }
    for (double& sum : sums) sum = 1 / sum;
    for (Index j = 0; j < panel_nodes; ++j) {
#pragma omp simd
        for (Index i = 0; i < count; ++i) matrix(i, j) *= sums[i];
    }
}

GEMSEM_VECTOR_CLONES void Panel::angular(Index first, Index count, RealMatrix& matrix) const {
    matrix.reset(count, angular_count());
    std::ranges::fill(matrix.column(0), 1.0);
    for (Index i = 0; i < count && order > 0; ++i) {
        matrix(i, 1) = points.directions[first + i].real();
        matrix(i, 2) = points.directions[first + i].imag();
    }
    for (Index c = 3; c < angular_count(); c += 2) {
#pragma omp simd
        for (Index i = 0; i < count; ++i) {
            matrix(i, c) = matrix(i, c - 2) * matrix(i, 1) - matrix(i, c - 1) * matrix(i, 2);
            matrix(i, c + 1) = matrix(i, c - 2) * matrix(i, 2) + matrix(i, c - 1) * matrix(i, 1);
        }
    }
}

std::vector<Panel> make_panels(const PolarPoints& polar, const Series& series, double wavenumber, double tolerance,
                               std::span<const double> envelope) {
    if (polar.indices.empty()) return {};
    const auto [first, last] = std::ranges::minmax(polar.radii);
    const PanelLayout layout(series, wavenumber, interpolation_error(tolerance), envelope);
    std::vector<Panel> panels{layout.from(first, last)};
    std::vector<double> ends{panels.back().radii.high};
    while (ends.back() < last) ends.push_back(panels.emplace_back(layout.from(ends.back(), last)).radii.high);

    for (std::size_t i = 0; i < polar.indices.size(); ++i) {
        PolarPoints& points = panels[std::ranges::lower_bound(ends, polar.radii[i]) - ends.begin()].points;
        points.indices.push_back(polar.indices[i]);
        points.radii.push_back(polar.radii[i]);
        points.directions.push_back(polar.directions[i]);
    }
    std::erase_if(panels, [](const Panel& panel) { return panel.points.indices.empty(); });
    return panels;
}

double negligible_term(double tolerance) {
    return negligible_order_share * interpolation_error(tolerance);
}

// Past its turning point, a term grows with both the radius and the wavenumber. On the wall it is about 1 / (pi n).
void trim_orders_for_data(std::span<Panel> panels, const Series& series, double wavenumber, double tolerance,
                          ConstRealView data) {
    if (series.kind != Series::Kind::interior || panels.empty() || wavenumber == 0) return;
    const std::vector<double> shares = shares_of_data(panels, data);
    const double negligible = negligible_term(tolerance);
    const double k = wavenumber * series.index;
    Waves waves(k, series.radius, series.order);
    for (std::size_t p = 0; p < panels.size(); ++p) {
        int& order = panels[p].order;
        waves.move_to(panels[p].radii.high);
        const double turning_point = std::max(k * panels[p].radii.high, 1.0);
        while (order > turning_point && shares[p] * pi * order * std::abs(waves.arriving(order)) < negligible) --order;
    }
}

}  // namespace gemsem
