// What the GEM needs to know of one incident wave in time: when it starts, how large its field is, and its band.
//
// Sizes are those of its potential with no bodies, filtered, at the nearest result or body.
#pragma once

#include "methods/data/lowpass.hpp"
#include "methods/data/signal_transform.hpp"
#include "methods/data/spectrum_tail.hpp"

namespace gemsem {

class Signal {
public:
    /// The case and the wave must outlive it.
    Signal(const Case& problem, const Incident& wave);

    /// Whether nothing of it reaches a result in the times asked for. The functions below then have no meaning.
    bool is_silent() const { return window_.is_silent(); }
    const Incident& wave() const { return *wave_; }
    const SignalWindow& window() const { return window_; }
    const TravelTimes& travel() const { return travel_; }
    /// When the source starts to emit it, in the time of the case.
    double onset() const;

    /// Up to the last time asked for.
    double peak() const { return peak_; }
    /// At any time, with the fade. The errors scale with it.
    double height() const { return height_; }
    /// In angular frequency.
    const Band& band() const { return band_; }
    /// The most that the frequencies in this range add to the field. The range may be open above.
    double content(Interval omegas) const;

    /// The largest modulus in this range of the transform times `factor`, for a plot.
    double largest_transform(Interval omegas) const;

    /// The transform, for frequencies up to this one.
    std::shared_ptr<const SignalTransform> transform(double omega_max) const;
    /// The error in the field that a transform's own quadrature makes.
    double field_error(const SignalTransform& transform) const;
    /// What the transform is multiplied by to give the factor of the source: the amplitude, the filter, and the
    /// conversion from a pressure. Concurrent.
    Complex factor(Complex omega) const;

private:
    void measure_field();
    double gain() const;
    double resolve_spectrum();
    Complex field_factor(Complex omega) const;
    void measure_peak();
    void choose_band();

    const Case* problem_;
    const Incident* wave_;
    Lowpass lowpass_;
    TravelTimes travel_;
    ErrorBudget budget_;  ///< relative to the signal itself; tighter than the case's where a filter leaves little
    SignalWindow window_;
    double distance_ = 0;  ///< from a line source to where its field is measured
    double peak_ = 0;
    double height_ = 0;
    std::shared_ptr<const SignalTransform> transform_;  ///< up to the end of the line
    FrequencyLine line_;                                ///< on the real axis, as far as the spectrum is known
    std::vector<Complex> spectrum_;                     ///< of the field, on that line
    double unseen_ = 0;                                 ///< the part of the field that lies above the line's end
    Band band_;
};

}  // namespace gemsem
