#include "methods/gem/real/integrand.hpp"

#include "methods/gem/monitors.hpp"
#include "methods/gem/real/guarded_rule.hpp"
#include "methods/harmonic/far_field.hpp"

namespace gemsem {
namespace {

/// A resonance may live at any body, but the check at the start looks at every point that is written.
constexpr Index most_monitored_bodies = 200;

/// Landau's bound on J_m: no argument makes it larger.
double largest_bessel(int m) {
    return 0.675 / std::cbrt(std::abs(m));
}

}  // namespace

Integrand::Integrand(const Case& problem, const GemPart& part, const Cluster& cluster, double origin)
    : problem_(problem),
      part_(part),
      cluster_(cluster),
      origin_(origin),
      lowpass_(problem),
      probes_(cluster, problem.probes.points),
      monitors_(cluster, monitor_points(problem, part, most_monitored_bodies), Remainders::without) {
    for (const Signal& signal : part.signals)
        transforms_.push_back(signal.transform(GuardedRule::band_overstep * part.omega_max));
}

// An incident order matters if it reaches the data, or a body that passes it on to them.
int Integrand::full_order(double k, double data_extent) const {
    return 1 + negligible_order(k * std::max(data_extent, cluster_.extent), cluster_.tolerance);
}

int Integrand::incident_order(double k, const DataIntegrals& data) const {
    const int full = full_order(k, data.extent());
    return std::min(full, problem_.gem->incident_orders.value_or(full));
}

DataIntegrals Integrand::integrals(const SpaceNodes& nodes, std::span<const Complex> wavenumbers) const {
    const auto order_at = [&](double extent) { return full_order(cluster_.wavenumber, extent); };
    return {problem_, *part_.data, cluster_, nodes, order_at, wavenumbers};
}

std::vector<Complex> Integrand::observe(const Wave& wave) const {
    std::vector<Complex> values = probes_(wave);
    for (const Complex value : monitors_(wave)) values.push_back(value);
    return values;
}

std::vector<Complex> Integrand::source_factors(Complex omega) const {
    std::vector<Complex> factors;
    for (std::size_t s = 0; s < transforms_.size(); ++s) {
        const Signal& signal = part_.signals[s];
        const Complex delay = std::exp(imaginary_unit * omega * (signal.onset() - origin_));
        factors.push_back(signal.factor(omega) * (*transforms_[s])(omega)*delay / (2 * pi));
    }
    return factors;
}

double Integrand::signal_error() const {
    double error = 0;
    for (std::size_t s = 0; s < transforms_.size(); ++s) error += part_.signals[s].field_error(*transforms_[s]);
    return error;
}

PoleTerm Integrand::pole_term(Complex k, const Wave& mode, const DataIntegrals* data) const {
    const double speed = problem_.medium.speed;
    const Complex omega = speed * k;
    // Near the pole a source's field is phi(x) phi(source) / (k_j^2 - k^2).
    const std::vector<Complex> factors = source_factors(omega);
    Complex residue = 0;
    for (std::size_t s = 0; s < factors.size(); ++s) {
        residue -= factors[s] * speed * at_source(cluster_, mode, cluster_.sources[s]) / (2.0 * k);
    }
    ModeIntegrals integrals = data != nullptr ? integrate_mode(*data, mode) : ModeIntegrals{};
    integrals.potential *= lowpass_(omega);
    integrals.rate *= lowpass_(omega);
    return {omega, integrals, residue, observe(mode)};
}

Sample Integrand::operator()(double omega, const DataIntegrals* data, bool with_determinant) const {
    const double speed = problem_.medium.speed;
    const double k = omega / speed;
    const int full = data != nullptr ? full_order(k, data->extent()) : 0;
    Response response(cluster_, k, full);
    Sample sample{.log_modulus = with_determinant ? response.log_modulus() : 0};
    if (data == nullptr) {
        sample.wave = response.scatter({}, source_factors(omega));
        sample.amplitude = 2 * pi * frobenius_norm(as_column(sample.wave.sources));
    } else {
        std::vector<Complex> amplitudes = response.project((*data)(k, omega, -imaginary_unit, full));
        const int order = incident_order(k, *data);
        const double factor = lowpass_(omega).real() / (4 * pi * speed * speed);
        for (int m = -full; m <= full; ++m) {
            Complex& amplitude = amplitudes[m + full];
            amplitude = factor * std::conj(amplitude);
            if (std::abs(m) <= order) continue;
            sample.dropped += std::abs(amplitude) * largest_bessel(m);
            amplitude = 0;
        }
        sample.amplitude = frobenius_norm(as_column(amplitudes));
        sample.wave = response.scatter(amplitudes, {});
        sample.wave.incident.assign(amplitudes.begin() + full - order, amplitudes.end() - full + order);
    }
    sample.values = observe(sample.wave);
    sample.finish(cluster_, response.solve_error());
    return sample;
}

}  // namespace gemsem
