#include "methods/harmonic/far_field.hpp"

#include "field/point_field.hpp"

namespace gemsem {
namespace {

/// H_n(kr) tends to this times (-i)^n exp(ikr) / sqrt(r).
Complex hankel_amplitude(Complex k) {
    return Complex(1, -1) / std::sqrt(pi * k);
}

/// Angles on which the trapezoidal rule integrates a product of two far fields of sources within `extent`.
std::vector<double> resolving_angles(double k, double extent) {
    const int count = 2 * negligible_order(k * extent, 1e-15) + 3;
    std::vector<double> angles(count);
    for (int j = 0; j < count; ++j) angles[j] = 2 * pi * j / count;
    return angles;
}

/// The power that the bodies take from a line source: its total output changes by Im(scattered field there) / k.
double line_source_extinction(const Cluster& cluster, const Wave& wave, Point position, Complex factor) {
    const double k = wave.k.real();
    const std::vector<double> angles = resolving_angles(k, cluster.extent + length(position - cluster.centre));
    const std::vector<Complex> scattered = far_field(cluster, wave, angles);
    double interference = 0;
    for (std::size_t j = 0; j < angles.size(); ++j) {
        const Complex direct = factor * imaginary_unit / 4.0 * hankel_amplitude(k) *
                               std::polar(1.0, -k * dot(position, polar_point(1, angles[j])));
        interference += 2 * (std::conj(direct) * scattered[j]).real() * 2 * pi / static_cast<double>(angles.size());
    }
    Wave returned = wave;
    returned.sources.clear();
    return (std::conj(factor) * at_source(cluster, returned, LineSource{position})).imag() / k - interference;
}

}  // namespace

std::vector<Complex> far_field(const Cluster& cluster, const Wave& wave, std::span<const double> angles) {
    const Complex k = wave.k;
    std::vector<Complex> amplitudes(angles.size());
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        const WaveScale scale(k * shape.radius, shape.order);
        const std::span<const Complex> outgoing = cluster.orders_of(b, as_column(wave.outgoing)).column(0);
        for (std::size_t j = 0; j < angles.size(); ++j) {
            const Point direction = polar_point(1, angles[j]);
            // Horner's rule in -i exp(i theta) for the positive orders, and in -i exp(-i theta) for the negative.
            Complex above = 0;
            Complex below = 0;
            for (int n = shape.order; n >= 1; --n) {
                above = (above + outgoing[shape.order + n] * scale.reciprocal(n)) * Complex(direction.y, -direction.x);
                below = (below + outgoing[shape.order - n] * scale.reciprocal(n)) * Complex(-direction.y, -direction.x);
            }
            amplitudes[j] += hankel_amplitude(k) * (above + below + outgoing[shape.order] * scale.reciprocal(0)) *
                             std::exp(-imaginary_unit * k * dot(cluster.bodies[b].placement.centre, direction));
        }
    }
    return amplitudes;
}

// A plane wave is a line source that is far upstream, and strong enough to make up for that.
Complex at_source(const Cluster& cluster, const Wave& wave, const Source& source) {
    if (const auto* line = std::get_if<LineSource>(&source)) return PointField(cluster, {line->position})(wave)[0];
    const auto& plane = std::get<PlaneWave>(source);
    const double upstream = plane.direction + pi;
    const Complex shift = std::exp(imaginary_unit * wave.k * dot(plane.through, polar_point(1, upstream)));
    return shift * far_field(cluster, wave, {&upstream, 1})[0] / (imaginary_unit / 4.0 * hankel_amplitude(wave.k));
}

PowerBalance power_balance(const Cluster& cluster, const Wave& wave) {
    if (cluster.size() == 0) return {};
    const double k = wave.k.real();
    const std::vector<double> angles = resolving_angles(k, cluster.extent);
    double scattered = 0;
    for (const Complex amplitude : far_field(cluster, wave, angles)) {
        scattered += std::norm(amplitude) * 2 * pi / static_cast<double>(angles.size());
    }
    double taken = 0;
    for (std::size_t s = 0; s < wave.sources.size(); ++s) {
        if (const auto* line = std::get_if<LineSource>(&cluster.sources[s])) {
            taken += line_source_extinction(cluster, wave, line->position, wave.sources[s]);
            continue;
        }
        const auto& plane = std::get<PlaneWave>(cluster.sources[s]);
        const Complex at_origin =
            wave.sources[s] * std::polar(1.0, -k * dot(plane.through, polar_point(1, plane.direction)));
        const Complex forward = far_field(cluster, wave, {&plane.direction, 1})[0] / hankel_amplitude(k);
        taken -= 4 / k * (std::conj(at_origin) * forward).real();
    }
    return {scattered, scattered > 0 ? std::abs(taken - scattered) / scattered : 0};
}

}  // namespace gemsem
