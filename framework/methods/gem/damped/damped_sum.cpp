#include "methods/gem/damped/damped_sum.hpp"

#include <array>

#include "gemsem/assert.hpp"
#include "gemsem/gauss.hpp"
#include "methods/transforms/piecewise.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

using NodeShares = std::array<double, FrequencyPanel::gauss_nodes>;

const GaussRule& panel_rule() {
    static const GaussRule& rule = gauss_rule(FrequencyPanel::gauss_nodes);
    return rule;
}

/// The Lagrange polynomials of a panel's nodes at its frequency j, by the barycentric formula. For Gauss nodes its
/// weights are (-1)^l sqrt((1 - x^2) w) (Wang and Xiang, Mathematics of Computation 81, 2012).
NodeShares node_shares(const FrequencyPanel& panel, Index j) {
    static const NodeShares barycentric = [] {
        NodeShares weights{};
        for (int l = 0; l < FrequencyPanel::gauss_nodes; ++l) {
            const double x = panel_rule().nodes[l];
            weights[l] = (l % 2 == 0 ? 1 : -1) * std::sqrt((1 - x * x) * panel_rule().weights[l]);
        }
        return weights;
    }();
    const double x = (2.0 * j + 1) / static_cast<double>(panel.count) - 1;
    const std::vector<double>& nodes = panel_rule().nodes;
    NodeShares shares{};
    double sum = 0;
    for (int l = 0; l < FrequencyPanel::gauss_nodes; ++l) {
        constexpr double nudge = 1e-100;  // on a node, its weight alone survives the normalisation
        shares[l] = barycentric[l] / ((x - nodes[l]) + nudge);
        sum += shares[l];
    }
    for (double& share : shares) share /= sum;
    return shares;
}

/// Calls visit(frequency, first wave of a node, that node's share in the frequency) for every term of the sum.
template <class Visit>
void for_each_term(std::span<const FrequencyPanel> panels, Index channels, Visit visit) {
    Index first_wave = 0;
    for (const FrequencyPanel& panel : panels) {
        for (Index j = 0; j < panel.count; ++j) {
            if (!panel.is_interpolated) {
                visit(panel.first + j, first_wave + j * channels, 1.0);
                continue;
            }
            const NodeShares shares = node_shares(panel, j);
            for (Index l = 0; l < panel.nodes(); ++l) visit(panel.first + j, first_wave + l * channels, shares[l]);
        }
        first_wave += panel.nodes() * channels;
    }
}

}  // namespace

double FrequencyPanel::position(Index node) const {
    if (!is_interpolated) return static_cast<double>(first + node);
    return static_cast<double>(first) - 0.5 + static_cast<double>(count) * (1 + panel_rule().nodes[node]) / 2;
}

void ResponseError::add(const DampedLine& line, const Channel& channel, const FrequencyPanel& panel, double size) {
    double sum = 0;
    double squares = 0;
    double largest = 0;
    for (const Complex drive : std::span(channel.drive).subspan(panel.first, panel.count)) {
        const double square = drive.real() * drive.real() + drive.imag() * drive.imag();
        sum += std::sqrt(square);
        squares += square;
        largest = std::max(largest, square);
    }
    // A weak resonance between two nodes shows at them as its residue over their distance, and a tone may hit it.
    const double steps_between_nodes = panel.is_interpolated ? static_cast<double>(panel.count) / panel.nodes() : 0;
    const double hidden_resonance = std::sqrt(largest) * steps_between_nodes;
    const double unit = size * line.step / pi;
    coherent += unit * std::max(sum, pi * hidden_resonance);
    noise_squared += unit * unit * squares;
}

double ResponseError::at(const DampedLine& line, double since_origin) const {
    constexpr double crest_factor = 3;
    return coherent + crest_factor * std::sqrt(noise_squared) * std::exp(line.damping * since_origin);
}

double interpolation_tail(ConstComplexView values, Index channel, Index channels) {
    GEMSEM_ASSERT(values.columns == FrequencyPanel::gauss_nodes * channels);
    if (values.rows == 0) return 0;
    return interpolation_error(
        panel_rule(), {&values(0, channel), values.rows, FrequencyPanel::gauss_nodes, values.stride * channels});
}

DampedSum::DampedSum(DampedLine line, std::vector<Channel> channels, std::vector<FrequencyPanel> panels)
    : line_(line),
      channels_(std::move(channels)),
      panels_(std::move(panels)),
      first_time_(line.origin - earlier_share * line.span) {}

void DampedSum::add_weights(double time, bool mirrored, std::span<Complex> values, std::span<Complex> rates) const {
    if (time < first_time_) return;
    const Index channels = std::ssize(channels_);
    Index frequency = -1;
    Complex weight;
    Complex rate;
    for_each_term(panels_, channels, [&](Index j, Index wave, double share) {
        if (j != frequency) {
            frequency = j;
            const Complex exponent = -imaginary_unit * line_.omega(j);
            weight = line_.step / pi * std::exp(exponent * (time - line_.origin));
            rate = (mirrored ? -exponent : exponent) * weight;
        }
        for (Index c = 0; c < channels; ++c) {
            const Complex drive = (mirrored ? channels_[c].mirror_sign * share : share) * channels_[c].drive[j];
            values[wave + c] += drive * weight;
            rates[wave + c] += drive * rate;
        }
    });
}

void DampedSum::weights(double time, std::span<Complex> values, std::span<Complex> rates) const {
    std::ranges::fill(values, 0);
    std::ranges::fill(rates, 0);
    add_weights(time, false, values, rates);
    if (has_mirror()) add_weights(-time, true, values, rates);
}

ComplexMatrix DampedSum::spectra(ConstComplexView at_points, bool mirrored) const {
    ComplexMatrix result(line_.count, at_points.rows);
    const Index channels = std::ssize(channels_);
    for_each_term(panels_, channels, [&](Index j, Index wave, double share) {
        for (Index c = 0; c < channels; ++c) {
            const Complex drive = (mirrored ? channels_[c].mirror_sign * share : share) * channels_[c].drive[j];
            for (Index i = 0; i < at_points.rows; ++i) result(j, i) += drive * at_points(i, wave + c);
        }
    });
    return result;
}

Index DampedSum::points_at_once() const {
    constexpr Index most_values = Index{1} << 20;
    return std::clamp<Index>(most_values / line_.count, 1, 8);
}

void DampedSum::add_histories(ConstComplexView at_points, std::span<const double> times, bool mirrored,
                              RealView potential, RealView rate) const {
    std::vector<Index> columns;
    std::vector<double> since_origin;
    for (Index m = 0; m < std::ssize(times); ++m) {
        const double time = mirrored ? -times[m] : times[m];
        if (time < first_time_) continue;
        columns.push_back(m);
        since_origin.push_back(time - line_.origin);
    }
    ComplexMatrix spectrum = spectra(at_points, mirrored);
    for (const RealView target : {potential, rate}) {
        const ComplexMatrix sums = line_.to_times(spectrum, since_origin);
        for (Index i = 0; i < at_points.rows; ++i) {
            for (Index m = 0; m < sums.rows(); ++m) target(i, columns[m]) += sums(m, i).real();
            for (Index j = 0; j < line_.count; ++j) spectrum(j, i) *= Complex(0, mirrored ? 1 : -1) * line_.omega(j);
        }
    }
}

Histories DampedSum::histories(ConstComplexView at_points, std::span<const double> times) const {
    const RealMatrix zeros(at_points.rows, std::ssize(times));
    Histories result{zeros, zeros};
    parallel_pieces(times.empty() ? 0 : at_points.rows, points_at_once(), [&](Index first, Index count) {
        for (const bool mirrored : {false, true}) {
            if (mirrored && !has_mirror()) continue;
            add_histories(at_points.middle_rows(first, count), times, mirrored,
                          result.potential.view().middle_rows(first, count),
                          result.rate.view().middle_rows(first, count));
        }
    });
    return result;
}

double DampedSum::largest_unmirrored(ConstComplexView at_points, std::span<const double> times) const {
    RealMatrix potential(at_points.rows, std::ssize(times));
    RealMatrix rate = potential;
    parallel_pieces(at_points.rows, points_at_once(), [&](Index first, Index count) {
        add_histories(at_points.middle_rows(first, count), times, false, potential.view().middle_rows(first, count),
                      rate.view().middle_rows(first, count));
    });
    double largest = 0;
    for (const double value : potential.values()) largest = std::max(largest, std::abs(value));
    return largest;
}

double DampedSum::error(ConstComplexView at_points, double time) const {
    const Index channels = std::ssize(channels_);
    ResponseError sum;
    Index first_wave = 0;
    for (const FrequencyPanel& panel : panels_) {
        const ConstComplexView own = at_points.middle_columns(first_wave, panel.nodes() * channels);
        first_wave += own.columns;
        for (Index c = 0; c < channels && panel.is_interpolated; ++c) {
            sum.add(line_, channels_[c], panel, interpolation_tail(own, c, channels));
        }
    }
    return sum.at(line_, time - line_.origin);
}

double DampedSum::content_above(ConstComplexView at_points, double omega) const {
    // What is left is a narrow band, so its envelope is smooth on this spacing.
    const auto steps = static_cast<Index>(line_.count * line_.span / line_.period()) + 8;
    const std::vector<double> times = even_breakpoints({0, line_.span}, steps);
    std::vector<double> largest(at_points.rows + 1);
    parallel_pieces(at_points.rows, points_at_once(), [&](Index first, Index count) {
        ComplexMatrix spectrum = spectra(at_points.middle_rows(first, count), false);
        for (Index j = 0; j < line_.count; ++j) {
            const double share = 1 - line_.taper(j, omega);
            for (Index i = 0; i < count; ++i) spectrum(j, i) *= share;
        }
        largest[first] = largest_entry(line_.to_times(spectrum, times));
    });
    return std::ranges::max(largest);
}

}  // namespace gemsem
