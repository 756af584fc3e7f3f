// By Hankel's expansion (DLMF 10.17.5), the outgoing waves sum c_n H_|n| / h_n exp(in theta) about a centre x have
//
//     amplitude(theta) = (1 - i) / sqrt(pi k) exp(-i k e . x) sum c_n (-i)^|n| exp(in theta) / h_n,
//
// with e the unit vector of the direction theta.
#include "methods/harmonic/far_field.hpp"

#include "cluster/fast/gathering.hpp"
#include "field/point_field.hpp"

namespace gemsem {
namespace {

/// From here on it is quicker to gather all bodies' waves into one series first.
constexpr Index fewest_gathered_bodies = 60;
constexpr Index fewest_gathered_angles = 200;

void add_far_field(Complex k, Point centre, const WaveScale& scale, std::span<const Complex> outgoing,
                   std::span<const double> angles, std::span<Complex> amplitudes) {
    const int order = scale.order();
    std::vector<Complex> plain;
    for (int n = -order; n <= order; ++n)
        plain.push_back(hankel_amplitude(k) * outgoing[order + n] * scale.reciprocal(n));
    for (std::size_t j = 0; j < angles.size(); ++j) {
        const Point direction = polar_point(1, angles[j]);
        // Horner's rule in -i exp(i theta) for the positive orders, and in -i exp(-i theta) for the negative.
        Complex above = 0;
        Complex below = 0;
        for (int n = order; n >= 1; --n) {
            above = (above + plain[order + n]) * Complex(direction.y, -direction.x);
            below = (below + plain[order - n]) * Complex(-direction.y, -direction.x);
        }
        amplitudes[j] += (above + below + plain[order]) * std::exp(-imaginary_unit * k * dot(centre, direction));
    }
}

}  // namespace

Complex hankel_amplitude(Complex k) {
    return Complex(1, -1) / std::sqrt(pi * k);
}

std::vector<Complex> far_field(const Cluster& cluster, const Wave& wave, std::span<const double> angles) {
    std::vector<Complex> amplitudes(angles.size());
    if (cluster.size() >= fewest_gathered_bodies && std::ssize(angles) >= fewest_gathered_angles &&
        wave.k.imag() == 0) {
        const GatheredWave whole = gather_outgoing(cluster, wave);
        add_far_field(wave.k, whole.centre, whole.scale, whole.outgoing, angles, amplitudes);
        return amplitudes;
    }
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        add_far_field(wave.k, cluster.bodies[b].placement.centre, WaveScale(wave.k * shape.radius, shape.order),
                      cluster.orders_of(b, as_column(wave.outgoing)).column(0), angles, amplitudes);
    }
    return amplitudes;
}

// A plane wave is a line source that is far upstream, and strong enough to make up for that.
Complex at_source(const Cluster& cluster, const Wave& wave, const Source& source) {
    if (const auto* line = std::get_if<LineSource>(&source)) {
        const PointField field(cluster, {line->position});
        return field.sites().material(0).density * field(wave)[0];
    }
    const auto& plane = std::get<PlaneWave>(source);
    const double upstream = plane.direction + pi;
    const Complex shift = std::exp(imaginary_unit * wave.k * dot(plane.through, polar_point(1, upstream)));
    return shift * far_field(cluster, wave, {&upstream, 1})[0] / (imaginary_unit / 4.0 * hankel_amplitude(wave.k));
}

}  // namespace gemsem
