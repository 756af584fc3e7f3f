#include "methods/data/signal_transform.hpp"

#include "methods/transforms/nonuniform_fft.hpp"

namespace gemsem {

ComplexMatrix FrequencyLine::to_times(ConstComplexView spectra, std::span<const double> times) const {
    std::vector<double> cycles;
    for (const double time : times) cycles.push_back(time / period());
    ComplexMatrix sums = sum_to_points(spectra, cycles);
    for (Index m = 0; m < sums.rows(); ++m) {
        const Complex factor = step / pi * std::exp(-imaginary_unit * omega(0) * times[m]);
        for (Index c = 0; c < sums.columns(); ++c) sums(m, c) *= factor;
    }
    return sums;
}

SignalTransform::SignalTransform(const SignalWindow& window, double omega_max, double tolerance) {
    LineRule rule = gauss_rules(window.pieces(), omega_max + window.fade_band(), tolerance);
    weighted_values_ = window.values(rule.nodes);
    times_ = std::move(rule.nodes);
    for (std::size_t j = 0; j < times_.size(); ++j) {
        weighted_values_[j] *= rule.weights[j];
        times_[j] -= window.duration().low;
    }
    // An error that is narrower than the band can show is spread out by it.
    for (const PolynomialPiece& piece : window.pieces()) {
        error_ = std::max(error_, piece.error * std::min(1.0, piece.range.width() * omega_max / pi));
    }
}

Complex SignalTransform::operator()(Complex omega) const {
    Complex sum = 0;
    for (std::size_t j = 0; j < times_.size(); ++j) {
        const double damping = omega.imag() == 0 ? 1 : std::exp(-omega.imag() * times_[j]);
        sum += weighted_values_[j] * std::polar(damping, omega.real() * times_[j]);
    }
    return sum;
}

std::vector<Complex> SignalTransform::along(const FrequencyLine& line) const {
    std::vector<double> cycles(times_.size());
    std::vector<Complex> weights(times_.size());
    for (std::size_t j = 0; j < times_.size(); ++j) {
        cycles[j] = times_[j] / line.period();
        weights[j] = weighted_values_[j] * std::exp(imaginary_unit * line.omega(0) * times_[j]);
    }
    return sum_to_modes(cycles, weights, line.count);
}

}  // namespace gemsem
