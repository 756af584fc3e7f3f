#include "curve_solver.hpp"

#include <limits>
#include <utility>

#include "gemsem/linalg.hpp"
#include "gemsem/waves.hpp"
#include "potential.hpp"

namespace curve {
namespace {

constexpr int least_harmonics = 12;
/// Beyond this, and beyond what the wave and the series need, the outline body's panels are the cheaper.
constexpr Index affordable_nodes = 450;
constexpr Index most_nodes = 3001;
/// Where the parameter all but stops, equal steps of it resolve nothing.
constexpr double least_speed_ratio = 1e-3;
/// What rounding leaves in Gauss's identity, and in the sum over the harmonics of a density.
constexpr double gap_rounding = 1e-13;
constexpr double density_rounding = 1e-10;

/// The harmonics of a source's field fall like exp(-m distance / speed).
double nodes_for_sources(const SmoothBody& curve, const Resolution& resolution, Index samples) {
    double least = std::numeric_limits<double>::infinity();
    for (Index j = 0; j < samples && !resolution.sources.empty(); ++j) {
        const auto [z, first, second] = evaluate(curve.series, 2 * pi * j / samples);
        for (const Point source : resolution.sources) {
            least = std::min(least, length(1 / curve.body.radius() * source - to_point(z)) / length(to_point(first)));
        }
    }
    return -2 * std::log(resolution.tolerance) / least;
}

void scale(ComplexView matrix, double factor) {
    for (Index j = 0; j < matrix.columns; ++j) {
        for (Complex& value : matrix.column(j)) value *= factor;
    }
}

/// A bound on the change in any density between fewer nodes and more, for a wave of height 1.
double change(const ComplexMatrix& coarse, const ComplexMatrix& fine) {
    double largest = 0;
    for (Index j = 0; j < fine.columns(); ++j) {
        double sum = 0;
        for (Index m = -fine.rows() / 2; m <= fine.rows() / 2; ++m) {
            const Complex before =
                std::abs(m) <= coarse.rows() / 2 ? coarse((m + coarse.rows()) % coarse.rows(), j) : 0;
            sum += std::abs(fine((m + fine.rows()) % fine.rows(), j) - before);
        }
        largest = std::max(largest, sum / std::max(1.0, largest_entry(fine.view().middle_columns(j, 1))));
    }
    return largest;
}

}  // namespace

std::unique_ptr<CurveSolver> CurveSolver::resolve(const SmoothBody& curve, const Resolution& resolution) {
    const Interval speed = speed_range(curve.series);
    if (speed.low < least_speed_ratio * speed.high) return nullptr;
    // The kernel and the density each oscillate with the wave, and the nodes must resolve their product.
    const double wave = resolution.wavenumber * curve.body.largest_index() * curve.body.radius() * speed.high;
    Index nodes =
        2 * std::max({negligible_order(2 * wave, resolution.tolerance), resolution.order, least_harmonics}) + 1;
    const Index limit = std::min(most_nodes, std::max({affordable_nodes, 2 * nodes, 4 * std::ssize(curve.series)}));
    if (nodes_for_sources(curve, resolution, limit) > limit) return nullptr;

    const auto more = [](Index count) { return (count * 6 / 5) | 1; };
    while (nodes <= limit && Boundary::gap_error(curve.series, nodes) > std::max(resolution.tolerance, gap_rounding)) {
        nodes = more(nodes);
    }
    std::unique_ptr<CurveSolver> coarse;
    ComplexMatrix before;
    double error = 1;
    for (; nodes <= (coarse ? more(limit) : limit); nodes = more(nodes)) {
        auto fine = std::make_unique<CurveSolver>(curve, resolution, nodes);
        ComplexMatrix now = fine->trial_harmonics(resolution);
        const double last_error = std::exchange(error, coarse ? change(before, now) : 1);
        const bool is_rounding = error < density_rounding && error > last_error / 2;
        if (error < resolution.tolerance || is_rounding) return coarse;
        coarse = std::move(fine);
        before = std::move(now);
    }
    return nullptr;
}

CurveSolver::CurveSolver(const SmoothBody& curve, const Resolution& resolution, Index nodes)
    : body_(curve.body),
      wall_(curve.wall),
      is_damped_(curve.is_damped),
      order_(resolution.order),
      boundary_(curve.series, nodes),
      close_weights_(boundary_, resolution.tolerance),
      slope_scale_(8.0 / nodes) {}

Layer CurveSolver::layer(Side side, Complex k) const {
    return boundary_.layer(side, k * body_.radius() * (side == Side::inside ? wall_.inside().index : 1), is_damped_);
}

void CurveSolver::fill_system(Complex k, ComplexView system) const {
    const Layer outside = layer(Side::outside, k);
    if (wall_.kind() == WallModel::Kind::soft) return boundary_.traces(outside, system, {});
    const Index n = boundary_.size();
    if (wall_.kind() == WallModel::Kind::hard) {
        boundary_.traces(outside, {}, system);
    } else {
        boundary_.traces(outside, system.block(n, 0, n, n), system.block(0, 0, n, n));
        boundary_.traces(layer(Side::inside, k), system.block(n, n, n, n), system.block(0, n, n, n));
        scale(system.block(0, n, n, n), -1);
        scale(system.block(n, n, n, n), -wall_.inside().density);
        scale(system.middle_rows(n, n), 1 / (1 + wall_.inside().density));
    }
    scale(system.middle_rows(0, n), slope_scale_);
}

void CurveSolver::set_forcing(Index j, Complex value, Complex slope, std::span<Complex> forcing) const {
    forcing[j] = wall_.kind() == WallModel::Kind::soft ? -value : -slope_scale_ * slope;
    if (penetrable()) forcing[boundary_.size() + j] = -value / (1 + wall_.inside().density);
}

void CurveSolver::blocks(Complex k, const Blocks& blocks) const {
    fill_system(k, blocks.system);
    const Layer outside = layer(Side::outside, k);
    const Complex weight = imaginary_unit / 4.0 * boundary_.step();
    Waves waves(outside.k, 1, order_);
    for (Index j = 0; j < boundary_.size(); ++j) {
        const double r = std::max(length(boundary_.point(j)), 1e-15);
        const Complex turn = std::polar(1.0, angle(boundary_.point(j)));
        const Complex normal = to_complex(boundary_.normal(j)) * std::conj(turn);  // radial and angular parts
        waves.move_to(r);
        Complex phase = 1;
        for (int order = 0; order <= order_; ++order, phase *= turn) {
            const Complex radial = waves.arriving(order);
            const Complex radial_slope = waves.arriving_slope(order);
            for (const int n : {order, -order}) {
                const Complex angular = n < 0 ? std::conj(phase) : phase;
                const Complex value = radial * angular;
                const Complex slope =
                    radial_slope * angular * normal.real() + Complex(0, n / r * normal.imag()) * value;
                set_forcing(j, value, slope, blocks.forcing.column(order_ + n));
                // G(x, y) = (i/4) sum outgoing_n(x) arriving_(-n)(y)
                blocks.outgoing(order_ - n, j) = weight * (slope + outside.coupling * value);
            }
        }
    }
}

void CurveSolver::near_field(Complex k, std::span<const Point> points, ComplexView field) const {
    std::vector<Target> targets;
    targets.reserve(points.size());
    for (const Point point : points) {
        const Side side =
            penetrable() && body_.material(point).kind != Material::Kind::ambient ? Side::inside : Side::outside;
        const Point scaled = 1 / body_.radius() * point;
        targets.push_back({scaled, side, close_weights_.close_roots(scaled)});
    }
    const Index n = boundary_.size();
    write_potential(boundary_, close_weights_, layer(Side::outside, k), targets, field.middle_columns(0, n));
    if (penetrable())
        write_potential(boundary_, close_weights_, layer(Side::inside, k), targets, field.middle_columns(n, n));
}

void CurveSolver::source_forcing(Complex k, Point position, std::span<Complex> forcing) const {
    const Complex z = k * body_.radius();
    const Complex strength = imaginary_unit / 4.0;
    for (Index j = 0; j < boundary_.size(); ++j) {
        const Point d = boundary_.point(j) - 1 / body_.radius() * position;
        const LowOrders low = low_orders(z * length(d));
        set_forcing(j, strength * low.h0, -strength * z * low.h1 * dot(d, boundary_.normal(j)) / length(d), forcing);
    }
}

ComplexMatrix CurveSolver::trial_harmonics(const Resolution& resolution) const {
    const double k = resolution.wavenumber;
    const Index n = boundary_.size();
    constexpr Index directions = 3;
    ComplexMatrix density(unknowns(), directions + std::ssize(resolution.sources));
    for (Index c = 0; c < directions; ++c) {
        const Point wavevector = polar_point(k * body_.radius(), 0.4 + 2.1 * c);
        for (Index j = 0; j < n; ++j) {
            const Complex value = std::polar(1.0, dot(wavevector, boundary_.point(j)));
            set_forcing(j, value, Complex(0, dot(wavevector, boundary_.normal(j))) * value, density.column(c));
        }
    }
    for (Index c = directions; c < density.columns(); ++c) {
        source_forcing(k, resolution.sources[c - directions], density.column(c));
    }
    ComplexMatrix system(unknowns(), unknowns());
    fill_system(k, system);
    Lu(std::move(system)).solve(density);

    // Each side's density becomes a column of its own.
    ComplexMatrix harmonics(ConstComplexView{density.values().data(), n, std::ssize(density.values()) / n, n});
    fourier_transform(harmonics);
    scale(harmonics, 1.0 / n);
    return harmonics;
}

const void* CurveSolver::extension(std::string_view name) const {
    return name == NearSource::id ? static_cast<const NearSource*>(this) : nullptr;
}

}  // namespace curve
