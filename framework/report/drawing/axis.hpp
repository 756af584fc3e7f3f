// An axis and its ticks, for figures and for the page alike.
#pragma once

#include <string>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem::report {

/// What an axis or a colour bar measures.
struct Quantity {
    std::string label;
    std::string unit;  ///< without a prefix; empty in the case's own units
};

struct Axis {
    std::string label;
    Interval range;
    bool logarithmic = false;
    double magnitude = 0;  ///< if larger than the range's, it decides the power of ten that the ticks take out
    std::string unit;

    /// 0 at the low end and 1 at the high end. Values far outside are drawn in, for renderers have a limited range.
    /// NaN for a value that cannot be shown.
    double fraction(double value) const;
};

/// Holds `data` with a margin, as a share of its width, at each end. Empty or flat data get a range too.
Axis linear_axis(Quantity quantity, Interval data, double margin = 0);
/// Whole decades around positive `data`; the top `most_decades` of them.
Axis logarithmic_axis(Quantity quantity, Interval data, int most_decades = 16);

/// The axes of a picture of space, which count in the same unit.
Axis x_axis(const Rectangle& view, const std::string& unit);
Axis y_axis(const Rectangle& view, const std::string& unit);

struct Tick {
    double fraction = 0;
    std::string text;  ///< empty at a minor tick
};

struct Ticks {
    std::vector<Tick> marks;
    std::string label;  ///< the axis's, with what was taken out of the texts: "t / 10⁻⁶", "Time (µs)"

    /// Of the longest text, in units of the font size.
    double text_width() const;
};

enum class Direction { horizontal, vertical };

/// Round values whose texts stay apart on an axis of this length, in units of the font size.
Ticks choose_ticks(const Axis& axis, double length, Direction direction);

/// A generous estimate for digits in a sans-serif font, in units of the font size.
double estimated_width(const std::string& text);

}  // namespace gemsem::report
