#include "field/series.hpp"

#include "cluster/cylinder_functions.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/waves.hpp"

namespace gemsem {

using Kind = Series::Kind;

std::span<const Complex> Series::coefficients(const Wave& wave, std::span<const Complex> local) const {
    if (kind == Kind::local) return local.subspan(first, 2 * order + 1);
    if (kind == Kind::incident) return wave.incident;
    if (kind == Kind::outgoing) return std::span(wave.outgoing).subspan(first, 2 * order + 1);
    if (kind == Kind::interior) return std::span(wave.interior).subspan(first, 2 * order + 1);
    if (wave.sources.empty() || wave.sources[first] == 0.0) return {};
    return {&wave.sources[first], 1};
}

Series outgoing_series(const Cluster& cluster, Index body) {
    return {.kind = Kind::outgoing,
            .centre = cluster.bodies[body].placement.centre,
            .order = cluster.shape_of(body).order,
            .body = body,
            .first = cluster.members[body].first_order,
            .radius = cluster.shape_of(body).radius};
}

std::vector<Series> list_series(const Cluster& cluster, int incident_order, bool with_source,
                                std::span<const Series> local) {
    std::vector<Series> all(local.begin(), local.end());
    if (incident_order >= 0) all.push_back({Kind::incident, cluster.centre, incident_order});
    for (Index s = 0; with_source && s < std::ssize(cluster.sources); ++s) {
        if (const auto* plane = std::get_if<PlaneWave>(&cluster.sources[s])) {
            all.push_back({.kind = Kind::plane_wave,
                           .centre = plane->through,
                           .first = s,
                           .direction = polar_point(1, plane->direction)});
        } else {
            all.push_back(
                {.kind = Kind::line_source, .centre = std::get<LineSource>(cluster.sources[s]).position, .first = s});
        }
    }
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        Series series = outgoing_series(cluster, b);
        all.push_back(series);
        if (!shape.has_interior()) continue;
        series.kind = Kind::interior;
        series.index = shape.core.index;
        all.push_back(series);
    }
    return all;
}

RadialFunctions::RadialFunctions(const Series& series, Complex k, int order)
    : kind_(series.kind),
      k_(k * series.index),
      radius_(series.radius),
      steps_(order + 2, 1.0),
      factors_(order + 1, kind_ == Kind::line_source ? imaginary_unit / 4.0 : 1.0) {
    if (radius_ == 0 || (!is_regular() && k.imag() < 0)) return;
    // The table takes the modulus of the scale, and the factor its phase.
    const BesselSequence scale(series.scale_argument(k), order + 1);
    double before = 1;
    for (int n = 0; n <= order + 1; ++n) {
        const Complex value = scale.scaled_h2(n);
        const double modulus = std::sqrt(value.real() * value.real() + value.imag() * value.imag());
        steps_[n] = modulus / before;
        const int shift = scale.exponent(n) - (n > 0 ? scale.exponent(n - 1) : 0);
        if (shift != 0) steps_[n] = std::ldexp(steps_[n], shift);
        before = modulus;
        if (n <= order) factors_[n] = (is_regular() ? value : std::conj(value)) / modulus;
    }
}

bool RadialFunctions::is_regular() const {
    return kind_ == Kind::incident || kind_ == Kind::interior || kind_ == Kind::local;
}

void RadialFunctions::tabulate(std::span<const double> radii, int order, RadialTable& table) const {
    GEMSEM_ASSERT(order < std::ssize(factors_));
    const bool is_real = k_.imag() == 0;
    const Index columns = std::max(order + 1, 2);
    table.real.reset(std::ssize(radii), columns);
    table.imag.reset(is_real && is_regular() ? 0 : std::ssize(radii), columns);
    if (kind_ == Kind::plane_wave || (!is_regular() && k_.imag() < 0)) return tabulate_one_by_one(radii, order, table);
    if (is_real) return tabulate_real(radii, table);
    if (is_regular()) return tabulate_regular(radii, table);
    tabulate_hankel(k_, radii, steps_, {table.real, table.imag});
}

// J_n(conj z) = conj J_n(z)
void RadialFunctions::tabulate_regular(std::span<const double> radii, RadialTable& table) const {
    tabulate_bessel({k_.real(), std::abs(k_.imag())}, radii, steps_, {table.real, table.imag});
    if (k_.imag() > 0) return;
    for (double& value : table.imag.values()) value = -value;
}

void RadialFunctions::tabulate_real(std::span<const double> radii, RadialTable& table) const {
    table.arguments.resize(radii.size());
    for (Index i = 0; i < std::ssize(radii); ++i) {
        constexpr double least = 1e-100;  // at the centre, the regular waves have their limits to all digits
        table.arguments[i] = std::max(k_.real() * radii[i], least);
        const LowOrders low = low_orders(table.arguments[i]);
        table.real(i, 0) = low.j0.real();
        table.real(i, 1) = low.j1.real();
        if (is_regular()) continue;
        table.imag(i, 0) = low.h0.imag();
        table.imag(i, 1) = low.h1.imag();
    }
    if (is_regular()) return kernels::bessel_downwards(table.arguments, steps_, table.real);
    // Going up spoils the real part, J, but only by rounding of the whole H.
    kernels::bessel_upwards(table.arguments, steps_, table.real);
    kernels::bessel_upwards(table.arguments, steps_, table.imag);
}

void RadialFunctions::tabulate_one_by_one(std::span<const double> radii, int order, RadialTable& table) const {
    std::optional<Waves> scaled;
    if (radius_ > 0) scaled.emplace(k_, radius_, order);
    BesselSequence plain;
    for (Index i = 0; i < std::ssize(radii); ++i) {
        if (scaled) {
            scaled->move_to(radii[i]);
        } else if (kind_ != Kind::plane_wave) {
            plain.compute(k_ * radii[i], order);
        }
        const auto function = [&](int n) {
            if (scaled) return scaled->outgoing(n);
            if (kind_ == Kind::plane_wave) return std::exp(imaginary_unit * k_ * radii[i]);
            return plain.h(n);
        };
        for (int n = 0; n <= order; ++n) {
            const Complex value = function(n);
            table.real(i, n) = value.real();
            table.imag(i, n) = value.imag();
        }
    }
}

}  // namespace gemsem
