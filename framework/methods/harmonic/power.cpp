// Green's identity, for the ambient fluid, gives the optical theorem in its general form:
//
//     scattered + (flux into the walls) / k = the sum of the sources' extinctions.
//
// A plane wave's extinction is -(4 / k) Re of its forward amplitude. That of a line source is the change in its output,
// less the interference of its own far field with the scattered one.
#include "methods/harmonic/power.hpp"

#include <limits>

#include "methods/harmonic/far_field.hpp"
#include "model/absorption.hpp"
#include "model/interior_source.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// The factor of H_0 in a line source's field.
constexpr Complex line_source_strength(0, 0.25);

/// Angles on which the trapezoidal rule integrates a product of two far fields of sources within `extent`.
std::vector<double> resolving_angles(double k, double extent) {
    constexpr double rounding = 1e-15;
    const int count = 2 * negligible_order(k * extent, rounding) + 3;
    std::vector<double> angles(count);
    for (int j = 0; j < count; ++j) angles[j] = 2 * pi * j / count;
    return angles;
}

double scattered_power(const Cluster& cluster, const Wave& wave) {
    const std::vector<double> angles = resolving_angles(wave.k.real(), cluster.extent);
    double sum = 0;
    for (const Complex amplitude : far_field(cluster, wave, angles)) sum += std::norm(amplitude);
    return sum * 2 * pi / static_cast<double>(angles.size());
}

double plane_wave_extinction(const Cluster& cluster, const Wave& wave, const PlaneWave& plane, Complex factor) {
    const double k = wave.k.real();
    const Complex at_origin = factor * std::polar(1.0, -k * dot(plane.through, polar_point(1, plane.direction)));
    const Complex forward = far_field(cluster, wave, {&plane.direction, 1})[0] / hankel_amplitude(k);
    return -4 / k * (std::conj(at_origin) * forward).real();
}

/// The integral of 2 Re conj(a line source's own far field) (the scattered one).
double interference(const Cluster& cluster, const Wave& wave, Point position, Complex factor) {
    const double k = wave.k.real();
    const std::vector<double> angles = resolving_angles(k, cluster.extent + length(position - cluster.centre));
    const std::vector<Complex> scattered = far_field(cluster, wave, angles);
    const Complex amplitude = factor * line_source_strength * hankel_amplitude(k);
    double sum = 0;
    for (std::size_t j = 0; j < angles.size(); ++j) {
        const Complex direct = amplitude * std::polar(1.0, -k * dot(position, polar_point(1, angles[j])));
        sum += 2 * (std::conj(direct) * scattered[j]).real();
    }
    return sum * 2 * pi / static_cast<double>(angles.size());
}

/// The field of all sources with no bodies. Of a line source at the point itself, only J_0 carries power.
Complex free_field_at(const Cluster& cluster, const Wave& wave, Point point) {
    const double k = wave.k.real();
    Complex sum = 0;
    for (std::size_t s = 0; s < wave.sources.size(); ++s) {
        if (const auto* plane = std::get_if<PlaneWave>(&cluster.sources[s])) {
            sum += wave.sources[s] * std::polar(1.0, k * dot(point - plane->through, polar_point(1, plane->direction)));
            continue;
        }
        const double distance = length(point - std::get<LineSource>(cluster.sources[s]).position);
        sum += wave.sources[s] * line_source_strength * (distance > 0 ? low_orders(k * distance).h0 : 1.0);
    }
    return sum;
}

/// A source's output is Im(conj(factor) field there) / k. One in a body gives the ambient fluid nothing directly.
double line_source_extinction(const Cluster& cluster, const Wave& wave, const LineSource& line, Complex factor) {
    Complex change = 0;
    if (locate(cluster.bodies, line.position).material.kind == Material::Kind::own_fluid) {
        change = -free_field_at(cluster, wave, line.position);
    } else {
        Wave scattered = wave;
        scattered.sources.clear();
        change = at_source(cluster, scattered, line);
    }
    return (std::conj(factor) * change).imag() / wave.k.real() - interference(cluster, wave, line.position, factor);
}

bool holds_source(const Cluster& cluster, Index body) {
    return std::ranges::any_of(cluster.sources, [&](const Source& source) {
        return interior_source(cluster.bodies[body], source).has_value();
    });
}

}  // namespace

std::optional<double> power_into_wall(const Cluster& cluster, const Wave& wave, Index body) {
    const Shape& shape = cluster.shape_of(body);
    return call_plugin(shape.type, [&]() -> std::optional<double> {
        const auto* meter = shape.solver->optional<WallFlux>();
        if (meter == nullptr) return {};
        const double k = wave.k.real();
        const double flux = meter->wall_flux(k, cluster.unknowns_of(body, as_column(wave.unknowns)).column(0));
        if (!std::isfinite(flux)) blame_plugin(shape.type, "returned NaN or infinity as the flux into its wall");
        return flux / k;
    });
}

PowerBalance power_balance(const Cluster& cluster, const Wave& wave) {
    if (cluster.size() == 0) return {};
    PowerBalance balance{.scattered = scattered_power(cluster, wave)};
    for (Index b = 0; b < cluster.size(); ++b) {
        if (holds_source(cluster, b)) {
            const std::optional<double> entering = power_into_wall(cluster, wave, b);
            if (!entering) blame_plugin(cluster.bodies[b].type, "takes a line source inside, but lacks WallFlux");
            balance.emitted -= *entering;
        } else if (declares_absorption(cluster.bodies[b])) {
            balance.absorbed += power_into_wall(cluster, wave, b).value_or(0);
        }
    }
    balance.missing = balance.emitted - balance.scattered - balance.absorbed;
    for (std::size_t s = 0; s < wave.sources.size(); ++s) {
        const auto* line = std::get_if<LineSource>(&cluster.sources[s]);
        balance.missing +=
            line != nullptr
                ? line_source_extinction(cluster, wave, *line, wave.sources[s])
                : plane_wave_extinction(cluster, wave, std::get<PlaneWave>(cluster.sources[s]), wave.sources[s]);
    }
    return balance;
}

bool has_unmetered_loss(const Cluster& cluster) {
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        const auto lacks_meter = [&] { return shape.solver->optional<WallFlux>() == nullptr; };
        if (declares_absorption(cluster.bodies[b]) && call_plugin(shape.type, lacks_meter)) return true;
    }
    return false;
}

Absorption absorption(const Cluster& cluster, const PowerBalance& balance, bool unmetered) {
    const double inferred = unmetered ? std::max(balance.missing, 0.0) : 0;
    Absorption result{balance.absorbed + inferred};
    const double whole = balance.scattered + std::abs(result.width) + std::abs(balance.emitted);
    if (whole > 0) result.residual = std::abs(balance.missing - inferred) / whole;
    for (Index b = 0; b < cluster.size(); ++b) {
        if (holds_source(cluster, b) && declares_absorption(cluster.bodies[b])) {
            result.width = std::numeric_limits<double>::quiet_NaN();
        }
    }
    return result;
}

}  // namespace gemsem
