#include "case/tables/units.hpp"

#include <array>
#include <numbers>

#include "case/text/words.hpp"

namespace gemsem {
namespace {

struct Spellings {
    std::string_view words;  ///< in lower case
    Unit unit;
};

constexpr auto known_units = std::to_array<Spellings>({
    {"m metre metres meter meters", {Measure::length, 1}},
    {"km kilometre kilometres kilometer kilometers", {Measure::length, 1e3}},
    {"cm centimetre centimetres centimeter centimeters", {Measure::length, 1e-2}},
    {"mm millimetre millimetres millimeter millimeters", {Measure::length, 1e-3}},
    {"um micron microns micrometre micrometres micrometer micrometers", {Measure::length, 1e-6}},
    {"nm", {Measure::length, 1e-9}},
    {"in inch inches", {Measure::length, 0.0254}},
    {"ft foot feet", {Measure::length, 0.3048}},
    {"s sec second seconds", {Measure::time, 1}},
    {"ms msec millisecond milliseconds", {Measure::time, 1e-3}},
    {"us usec microsecond microseconds", {Measure::time, 1e-6}},
    {"ns nsec nanosecond nanoseconds", {Measure::time, 1e-9}},
    {"min minute minutes", {Measure::time, 60}},
    {"hz hertz", {Measure::frequency, 1}},
    {"khz", {Measure::frequency, 1e3}},
    {"mhz", {Measure::frequency, 1e6}},
    {"pa pascal pascals", {Measure::pressure, 1}},
    {"upa", {Measure::pressure, 1e-6}},
    {"mpa", {Measure::pressure, 1e6}},
    {"hpa mbar", {Measure::pressure, 1e2}},
    {"kpa", {Measure::pressure, 1e3}},
    {"bar", {Measure::pressure, 1e5}},
    {"psi", {Measure::pressure, 6894.757293168}},
    {"m2/s m^2/s m²/s", {Measure::potential, 1}},
    {"v volt volts", {Measure::voltage, 1}},
    {"mv", {Measure::voltage, 1e-3}},
    {"uv", {Measure::voltage, 1e-6}},
    {"rad radian radians", {Measure::angle, 1}},
    {"deg degree degrees °", {Measure::angle, std::numbers::pi / 180}},
    {"db", {Measure::level, 1}},
});

/// Without brackets, one letter is more likely a name, and "in" and "min" are words.
bool is_plainly_a_unit(std::string_view word) {
    return word.size() > 1 && word != "in" && word != "min" && find_unit(word);
}

}  // namespace

std::optional<Unit> find_unit(std::string_view symbol) {
    if (symbol == "mPa") return Unit{Measure::pressure, 1e-3};
    if (symbol == "mHz") return Unit{Measure::frequency, 1e-3};
    // The micro sign and the Greek mu look alike.
    const std::string word = replaced(replaced(lower_case(symbol), "\u00b5", "u"), "\u03bc", "u");
    for (const auto& [words, unit] : known_units) {
        for (std::string_view rest = words; !rest.empty();) {
            if (take_until(rest, ' ') == word) return unit;
        }
    }
    return std::nullopt;
}

Heading parse_heading(std::string_view text) {
    // East Asian keyboards type brackets of their own.
    const std::string bracketed = replaced(replaced(text, "\uff08", "("), "\uff09", ")");
    std::string_view name = trimmed(bracketed);
    std::string_view unit;
    if (const std::size_t open = name.find_first_of("([/"); open != npos) {
        unit = name.substr(open + 1);
        unit = unit.substr(0, unit.find_first_of(")]"));
        name = name.substr(0, open);
    } else if (const std::size_t gap = name.find_last_of(" _\n"); gap != npos) {
        const std::string_view last = name.substr(gap + 1);
        if (is_plainly_a_unit(last) || last == "m" || last == "s" || last == "V") {
            unit = last;
            name = trimmed(name.substr(0, gap));
            if (name.ends_with(" in")) name.remove_suffix(3);
        }
    } else if (is_plainly_a_unit(name)) {
        unit = name;
    }
    const std::string plain = lower_case(trimmed(name));
    return {printable(trimmed(text)), plain == "time" ? "t" : plain, std::string(trimmed(unit))};
}

std::string_view measure_name(Measure measure) {
    constexpr std::array names{"a length",    "a time",    "a frequency", "a pressure",
                               "a potential", "a voltage", "an angle",    "a level"};
    return names.at(static_cast<std::size_t>(measure));
}

}  // namespace gemsem
