#include "ring_solver.hpp"

#include <array>
#include <optional>

#include "gemsem/linalg.hpp"
#include "tip_series.hpp"

namespace split_ring {
namespace {

/// In radians. A point closer to a tip gets the terms of this distance, and Kummer's transformation.
constexpr double nearest_tip = 0.015;
constexpr int filter_samples = 8192;

/// The filter's samples per term of a series, at this distance from a singularity.
int filter_stride(double decay, double distance) {
    return std::max(1, static_cast<int>(filter_samples * std::max(distance, nearest_tip) / (4 * decay)));
}

}  // namespace

RingSolver::RingSolver(double radius, double alpha, const Resolution& resolution)
    : BesselSolver(radius, resolution.order, 1),
      alpha_(alpha),
      largest_z_(resolution.wavenumber * radius),
      decay_(std::max(8.0, -std::log(resolution.tolerance) - 2)),
      functions_(function_count(alpha, largest_z_, resolution.order, resolution.tolerance)),
      tail_(alpha, functions_, resolution.order, largest_z_),
      fourier_(fourier_coefficients(alpha, 0, order() + filter_samples / filter_stride(decay_, 0) + 2, functions_)) {
    for (int i = 0; i < filter_samples; ++i) {
        filter_.push_back(i == 0 ? 1 : std::erfc(std::sqrt(decay_) * (2.0 * i / filter_samples - 1)) / 2);
    }
}

void RingSolver::blocks(Complex k, const Blocks& blocks) const {
    const Waves waves(k, radius(), tail_.exact_order());
    for (int n = -order(); n <= order(); ++n) {
        const Index i = n + order();
        const Complex scale = row_scale(n, k);
        const Complex slope = waves.arriving_slope(n);
        blocks.system(i, i) = scale * slope * waves.outgoing_slope(n);
        blocks.forcing(i, i) = -scale * slope;
        blocks.outgoing(i, i) = slope;
        for (Index p = 0; p < functions_; ++p) {
            const double coefficient = n < 0 && p % 2 == 1 ? -fourier_(-n, p) : fourier_(std::abs(n), p);
            blocks.system(i, orders() + p) = -scale * coefficient;
            blocks.system(orders() + p, i) = coefficient;
        }
    }
    tail_.add_to(blocks.system.block(orders(), orders(), functions_, functions_), k * radius(), waves);
}

void RingSolver::interior(Complex k, ComplexView coefficients) const {
    const Waves waves(k, radius(), order());
    for (int n = -order(); n <= order(); ++n) coefficients(n + order(), n + order()) = waves.outgoing_slope(n);
}

// Off the circle the terms fall geometrically. On it they hardly fall at all, but the field is smooth away from the
// tips, so a smooth filter makes the sum converge exponentially there too.
RingSolver::Series RingSolver::series_at(Point point) const {
    const double depth = std::abs(std::log(std::max(length(point) / radius(), 1e-300)));
    // Outside, an order starts to fall only once it has passed kr.
    const double plain = decay_ / depth + (length(point) > radius() ? largest_z_ : 0) - order();
    const double from_tip = std::abs(std::abs(angle(point)) - alpha_);
    const int stride = filter_stride(decay_, from_tip);
    const int filtered = filter_samples / stride;
    if (filtered < plain) return {filtered, stride, from_tip < nearest_tip};
    return {static_cast<int>(std::max(plain, 0.0)) + 1, 0};
}

void RingSolver::add_tip_sums(const TipSeries& tip, double theta, ComplexView row) const {
    std::vector<Complex> sums = tip.sums(alpha_, functions_);
    for (int n = 1; n <= order(); ++n) {
        const Complex even = 2 * std::cos(n * theta) * tip.term(n);
        const Complex odd = Complex(0, 2 * std::sin(n * theta)) * tip.term(n);
        for (Index p = 0; p < functions_; ++p) sums[p] -= fourier_(n, p) * (p % 2 == 0 ? even : odd);
    }
    for (Index p = 0; p < functions_; ++p) row(0, orders() + p) += sums[p];
}

void RingSolver::add_remainder(Complex k, std::span<const Point> points, ComplexView field) const {
    std::vector<Series> series;
    int most = 0;
    for (const Point point : points) most = std::max(most, series.emplace_back(series_at(point)).terms);

    Waves waves(k, radius(), order() + most);
    std::vector<Complex> over_inner(most);
    std::vector<Complex> over_outer(most);
    for (int j = 0; j < most; ++j) {
        over_inner[j] = 2.0 / waves.arriving_slope(order() + 1 + j);
        over_outer[j] = 2.0 / waves.outgoing_slope(order() + 1 + j);
    }
    RealMatrix terms;  // the real and imaginary factors of cos(n theta), then those of sin(n theta)
    RealMatrix sums;
    for (Index i = 0; i < std::ssize(points); ++i) {
        const auto [count, stride, at_tip] = series[i];
        const bool inside = is_inside(length(points[i]), radius());
        waves.move_to(length(points[i]), order() + count);
        const Complex turn = std::polar(1.0, angle(points[i]));
        Complex phase = std::polar(1.0, order() * angle(points[i]));
        std::optional<TipSeries> tip;
        if (at_tip) tip.emplace(k * radius(), (1 / radius()) * points[i]);
        if (tip) add_tip_sums(*tip, angle(points[i]), field.middle_rows(i, 1));
        terms.reset(count, 4);
        for (int j = 0; j < count; ++j) {
            const int n = order() + 1 + j;
            Complex radial = inside ? waves.arriving(n) * over_inner[j] : waves.outgoing(n) * over_outer[j];
            if (tip) radial -= 2.0 * tip->term(n);
            radial *= filter_[j * stride];
            phase *= turn;
            terms(j, 0) = radial.real() * phase.real();
            terms(j, 1) = radial.imag() * phase.real();
            terms(j, 2) = radial.real() * phase.imag();
            terms(j, 3) = radial.imag() * phase.imag();
        }
        sums.reset(functions_, 4);
        kernels::add_product(fourier_.view().middle_rows(order() + 1, count), terms, sums, Form::transposed);
        for (Index p = 0; p < functions_; ++p) {
            field(i, orders() + p) += p % 2 == 0 ? Complex(sums(p, 0), sums(p, 1)) : Complex(-sums(p, 3), sums(p, 2));
        }
    }
}

void RingSolver::source_forcing(Complex k, Point position, std::span<Complex> forcing) const {
    const Complex strength = imaginary_unit / 4.0;
    // The eliminated orders of the source load the opening with their remainder at its mirror image.
    ComplexMatrix remainder(1, unknowns());
    add_remainder(k, std::array{Point{position.x, -position.y}}, remainder);
    for (Index i = 0; i < unknowns(); ++i) forcing[i] = strength * remainder(0, i);

    const Waves on_circle(k, radius(), order());
    Waves at_source = on_circle;
    at_source.move_to(length(position));
    for (int n = -order(); n <= order(); ++n) {
        const Complex slope = is_inside(length(position), radius())
                                  ? at_source.arriving(n) * on_circle.outgoing_slope(n)
                                  : at_source.outgoing(n) * on_circle.arriving_slope(n);
        forcing[n + order()] = -strength * row_scale(n, k) * slope * std::polar(1.0, -n * angle(position));
    }
}

const void* RingSolver::extension(std::string_view name) const {
    return name == NearSource::id ? static_cast<const NearSource*>(this) : BesselSolver::extension(name);
}

}  // namespace split_ring
