#include "model/source_spectrum.hpp"

#include "gemsem/bessel.hpp"

namespace gemsem {
namespace {

/// H_0(z) exp(-iz); for large z by Hankel's expansion, DLMF 10.17.5.
Complex hankel_envelope(Complex z) {
    constexpr double asymptotic_from = 25;  // twenty terms then give every digit
    constexpr int terms = 20;
    if (std::abs(z) < asymptotic_from) return low_orders(z).h0 * std::exp(-imaginary_unit * z);
    const Complex step = imaginary_unit / (8.0 * z);
    Complex term = 1;
    Complex sum = 1;
    for (int m = 1; m <= terms; ++m) {
        term *= step * (-(2.0 * m - 1) * (2.0 * m - 1) / m);
        sum += term;
    }
    return sum * Complex(1, -1) / std::sqrt(pi * z);
}

}  // namespace

Complex free_field_envelope(const Source& source, double distance, Complex k) {
    if (std::holds_alternative<PlaneWave>(source)) return 1;
    return imaginary_unit / 4.0 * hankel_envelope(k * distance);
}

Complex drive_factor(const Incident& wave, Complex omega, const Medium& medium) {
    if (wave.quantity == Incident::Quantity::potential) return wave.amplitude;
    const Complex potential = free_field_envelope(wave.source, wave.distance, omega / medium.speed);
    return wave.amplitude / (imaginary_unit * omega * medium.density * potential);
}

double emission_delay(const Incident& wave, const Medium& medium) {
    return wave.delay - wave.distance / medium.speed;
}

}  // namespace gemsem
