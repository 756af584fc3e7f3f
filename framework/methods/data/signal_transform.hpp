// The Fourier transform of a faded signal, counted from its onset:
//
//     S(omega) = integral of s(t) exp(i omega (t - onset)) dt
//
// by Gauss rules on the signal's pieces. So a jump, a kink or noise is integrated as well as a smooth stretch.
#pragma once

#include "methods/data/signal_window.hpp"

namespace gemsem {

/// The frequencies (j + 1/2) step + i damping, for j = 0, ..., count - 1. A sum over them repeats after `period`.
struct FrequencyLine {
    double step = 0;
    double damping = 0;
    Index count = 0;

    double period() const { return 2 * pi / step; }
    /// At an index that need not be whole.
    Complex omega(double index) const { return {(index + 0.5) * step, damping}; }
    /// The inverse transform by the midpoint rule, (step / pi) sum_j spectrum_j exp(-i omega_j t), whose real part is
    /// the function of time. A row per frequency in, a row per time out.
    ComplexMatrix to_times(ConstComplexView spectra, std::span<const double> times) const;
};

class SignalTransform {
public:
    /// For frequencies up to `omega_max`, with this relative error.
    SignalTransform(const SignalWindow& window, double omega_max, double tolerance);

    /// Concurrent.
    Complex operator()(Complex omega) const;
    /// At all frequencies of a line, by one FFT.
    std::vector<Complex> along(const FrequencyLine& line) const;
    /// What the pieces leave unresolved of the signal in this band.
    double error() const { return error_; }

private:
    std::vector<double> times_;  ///< from the onset
    std::vector<double> weighted_values_;
    double error_ = 0;
};

}  // namespace gemsem
