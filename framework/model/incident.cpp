#include "model/incident.hpp"

#include "gemsem/bessel.hpp"

namespace gemsem {
namespace {

/// The pressure that a source of factor 1 makes at its reference place: i omega density times its potential.
Complex reference_pressure(const Incident& wave, double omega, const Medium& medium) {
    const Complex to_pressure(0, omega * medium.density);
    if (std::holds_alternative<PlaneWave>(wave.source)) return to_pressure;
    return to_pressure * imaginary_unit / 4.0 * low_orders(omega / medium.speed * wave.distance).h0;
}

}  // namespace

std::vector<Source> sources_of(std::span<const Incident> incident) {
    std::vector<Source> sources;
    for (const Incident& wave : incident) sources.push_back(wave.source);
    return sources;
}

std::vector<Complex> harmonic_factors(std::span<const Incident> incident, double omega, const Medium& medium) {
    std::vector<Complex> factors;
    for (const Incident& wave : incident) {
        Complex factor = wave.amplitude * std::polar(1.0, wave.phase + omega * wave.delay);
        if (wave.quantity == Incident::Quantity::pressure) factor /= reference_pressure(wave, omega, medium);
        factors.push_back(factor);
    }
    return factors;
}

}  // namespace gemsem
