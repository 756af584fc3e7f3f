// The sum over the damped line. A spectrum on it is a sum over channels of (drive) x (response).
//
// A drive is a signal's transform, which may be as rough as the signal is long, but is known at every frequency. A
// response is the bodies' answer to one source, which is costly but smooth. So the line is cut into panels, and in a
// wide one the response is solved at Gauss nodes and interpolated. The waves are numbered by panel, node and channel.
#pragma once

#include "methods/gem/damped/damped_line.hpp"

namespace gemsem {

struct Channel {
    std::vector<Complex> drive;  ///< at each frequency of the line
    /// A filter also looks at the data's field before t = 0, which is the field after it times this: 1 for f, -1 for g.
    double mirror_sign = 0;
};

/// Consecutive frequencies of the line.
struct FrequencyPanel {
    static constexpr int gauss_nodes = 32;

    Index first = 0;
    Index count = 0;
    bool is_interpolated = false;

    Index nodes() const { return is_interpolated ? gauss_nodes : count; }
    /// Where a node stands, as an index of the line.
    double position(Index node) const;
};

/// The error in the potential that errors of the response make. Smooth ones add up near the time of the signal, as
/// in phase; the rest is noise, which adds in squares and grows with time.
struct ResponseError {
    double coherent = 0;
    double noise_squared = 0;

    /// For an error of this size at each frequency of a panel.
    void add(const DampedLine& line, const Channel& channel, const FrequencyPanel& panel, double size);
    double at(const DampedLine& line, double since_origin) const;
};

/// Of one channel in an interpolated panel. `values` has a row per point, and a column per wave of the panel.
double interpolation_tail(ConstComplexView values, Index channel, Index channels);

class DampedSum final : public TimeDependence {
public:
    DampedSum(DampedLine line, std::vector<Channel> channels, std::vector<FrequencyPanel> panels);

    void weights(double time, std::span<Complex> values, std::span<Complex> rates) const override;
    /// By FFT, so that many times cost little.
    Histories histories(ConstComplexView at_points, std::span<const double> times) const override;
    /// That of the interpolation.
    double error(ConstComplexView at_points, double time) const override;

    /// The most that the frequencies above omega add at any of the points, up to the last time.
    double content_above(ConstComplexView at_points, double omega) const;
    /// The largest potential at the points and these times, without the part from before t = 0.
    double largest_unmirrored(ConstComplexView at_points, std::span<const double> times) const;

private:
    /// A row per frequency and a column per point. With `mirrored`, each channel has its sign.
    ComplexMatrix spectra(ConstComplexView at_points, bool mirrored) const;
    void add_weights(double time, bool mirrored, std::span<Complex> values, std::span<Complex> rates) const;
    void add_histories(ConstComplexView at_points, std::span<const double> times, bool mirrored, RealView potential,
                       RealView rate) const;
    bool has_mirror() const { return channels_.front().mirror_sign != 0; }
    Index points_at_once() const;

    DampedLine line_;
    std::vector<Channel> channels_;
    std::vector<FrequencyPanel> panels_;
    double first_time_;  ///< before it the sum would show the end of the period
};

}  // namespace gemsem
