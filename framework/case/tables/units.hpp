// The headings of columns, and the units that they state.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gemsem {

struct Heading {
    std::string text;  ///< as written
    std::string name;  ///< in lower case and without the unit; "Time (s)" is "t"
    std::string unit;  ///< as written, or empty
};

/// The unit may stand as in "x (mm)", "x [mm]", "x/mm", "x in mm", "x mm" or "x_mm", or alone.
Heading parse_heading(std::string_view text);

enum class Measure { length, time, frequency, pressure, potential, voltage, angle, level };

struct Unit {
    Measure measure = Measure::length;
    double in_si = 1;
};

/// By its symbol or its name. Letter case counts only where it tells two units apart, as in mPa and MPa.
std::optional<Unit> find_unit(std::string_view symbol);

std::string_view measure_name(Measure measure);

}  // namespace gemsem
