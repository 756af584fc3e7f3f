// The time signal of an incident wave, and its Fourier transform.
#pragma once

#include "methods/data/spectrum_tail.hpp"
#include "model/case.hpp"

namespace gemsem {

/// A signal that goes on is faded out after the last moment that can reach a result, which causality allows.
class Signal {
public:
    explicit Signal(const Case& problem);

    double peak() const { return peak_; }
    /// Outside it the signal is negligible.
    Interval duration() const { return duration_; }
    const Band& band() const { return band_; }
    /// What a cut at this frequency changes, relative to the peak.
    double left_out(double omega_max) const;

    /// Prepares the transform for frequencies up to this one.
    void sample_for(double omega_max);
    /// The integral of s(t) exp(i omega t) over t > 0. Concurrent.
    Complex transform(Complex omega) const;

private:
    std::vector<double> values(std::span<const double> times) const;
    void fade_over(double width);
    void find_duration();
    SpectrumTail spectrum(Index count);
    void add_panel(Interval panel, double allowed, int depth);

    TimeFunction function_;
    double tolerance_;
    double horizon_;  ///< what the signal does after it cannot matter
    double fade_width_ = 0;
    double peak_ = 0;
    Interval duration_;
    Band band_;
    std::vector<Complex> coefficients_;  ///< of the finest spectrum
    std::vector<double> times_;
    std::vector<double> weighted_;
};

}  // namespace gemsem
