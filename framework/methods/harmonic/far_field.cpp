// By Hankel's expansion (DLMF 10.17.5), the outgoing waves sum c_n H_|n| / h_n exp(in theta) about a centre x have
//
//     amplitude(theta) = (1 - i) / sqrt(pi k) exp(-i k e . x) sum c_n (-i)^|n| exp(in theta) / h_n,
//
// with e the unit vector of the direction theta.
#include "methods/harmonic/far_field.hpp"

#include "field/point_field.hpp"

namespace gemsem {

Complex hankel_amplitude(Complex k) {
    return Complex(1, -1) / std::sqrt(pi * k);
}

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
