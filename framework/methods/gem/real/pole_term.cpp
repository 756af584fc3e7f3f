#include "methods/gem/real/pole_term.hpp"

namespace gemsem {
namespace {

/// exp(z) E_1(z), DLMF 6.6.2 and 6.9.1.
Complex scaled_exponential_integral(Complex z) {
    // The series loses exp(|z| + Re z) to cancellation; the fraction converges slowly just where that is small.
    if (std::abs(z) + z.real() < 4 && std::abs(z) < 50) {
        Complex sum = 0;
        Complex term = 1;
        for (double n = 1; n < 3 * std::abs(z) + 25; ++n) sum += (term *= -z / n) / n;
        return std::exp(z) * (-std::numbers::egamma - std::log(z) - sum);
    }
    Complex fraction = 0;
    for (int n = std::abs(z) < 50 ? 120 : 20; n >= 1; --n) {
        fraction = static_cast<double>(n * n) / (z + (2.0 * n + 1) - fraction);
    }
    return 1.0 / (z + 1.0 - fraction);
}

}  // namespace

Complex pole_integral(Complex pole, double time, double omega_max) {
    if (time * omega_max < 1e-16) return std::log(omega_max - pole) - std::log(-pole);
    const Complex rate(0, time);
    Complex integral = scaled_exponential_integral(-rate * pole) -
                       std::polar(1.0, -omega_max * time) * scaled_exponential_integral(rate * (omega_max - pole));
    // Below the band, the path crosses the cut of E_1: that is the pole's residue.
    if (pole.imag() < 0 && pole.real() < omega_max) integral -= 2 * pi * imaginary_unit * std::exp(-rate * pole);
    return integral;
}

PoleTerm::PoleTerm(Complex omega, const ModeIntegrals& integrals, Complex signal_residue, std::vector<Complex> values)
    : omega_(omega),
      alpha_(signal_residue +
             imaginary_unit / (4 * pi) * (integrals.potential + imaginary_unit * integrals.rate / omega)),
      beta_(imaginary_unit / (4 * pi) * (integrals.potential - imaginary_unit * integrals.rate / omega)),
      values_(std::move(values)) {}

void PoleTerm::subtract(double omega, std::span<Complex> values) const {
    const Complex factor = 1.0 / (omega - omega_);
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] -= alpha_ * factor * values_[i] + std::conj(beta_ * factor * values_[i]);
    }
}

double PoleTerm::drift(double time) const {
    constexpr double rounding = 2e-15;
    const double amplitude = 4 * pi * std::abs(alpha_) * largest_entry(as_column(values_));
    return amplitude * rounding * omega_.real() * std::min(time, -1 / omega_.imag());
}

PoleTerm::Weight PoleTerm::correction(double time, double omega_max, std::span<const double> nodes,
                                      std::span<const Complex> weights) const {
    Complex below = pole_integral(omega_, time, omega_max);
    Complex above = pole_integral(std::conj(omega_), time, omega_max);
    for (std::size_t l = 0; l < nodes.size(); ++l) {
        const Point offset{nodes[l] - omega_.real(), omega_.imag()};
        const Complex factor = Complex(offset.x, offset.y) / dot(offset, offset);
        below -= weights[l] * factor;
        above -= weights[l] * std::conj(factor);
    }
    // Only the real part of the sum counts, so the mirrored term may be conjugated.
    const Complex first = alpha_ * below;
    const Complex second = beta_ * std::conj(above);
    return {first + second, -imaginary_unit * omega_ * (first - second)};
}

}  // namespace gemsem
