// Where the damped path runs: how the tolerance and the times asked for become its damping, period and end.
#pragma once

#include "methods/gem/part.hpp"

namespace gemsem {

/// A solution can be evaluated later than its last result by this share of its span, and earlier by the second.
inline constexpr double later_share = 0.35;
inline constexpr double earlier_share = 0.5;

struct DampedLine : FrequencyLine {
    double origin = 0;    ///< nothing reaches a result before; the sum counts its times from here
    double span = 0;      ///< from the origin to the last time asked for
    double spread = 0;    ///< from the first arrival at a result to the last that has crossed the bodies once
    double data_lag = 0;  ///< the delay that is taken out of the field that the data scatter

    /// By which noise in the spectrum has grown at the last time.
    double growth() const { return std::exp(damping * span); }
    /// Ends the band smoothly just above omega_max. The tails of a sharp cut would be long in time, and so would grow.
    double taper(double index, double omega_max) const;
};

/// Nothing if there are only data, and they reach no body in time.
std::optional<DampedLine> damped_line(const Case& problem, const GemPart& part);

}  // namespace gemsem
