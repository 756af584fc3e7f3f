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

using enum Measure;

constexpr auto known_units = std::to_array<Spellings>({
    {"m metre metres meter meters", {length, 1}},
    {"km kilometre kilometres kilometer kilometers", {length, 1e3}},
    {"cm centimetre centimetres centimeter centimeters", {length, 1e-2}},
    {"mm millimetre millimetres millimeter millimeters", {length, 1e-3}},
    {"um micron microns micrometre micrometres micrometer micrometers", {length, 1e-6}},
    {"nm", {length, 1e-9}},
    {"in inch inches", {length, 0.0254}},
    {"ft foot feet", {length, 0.3048}},
    {"s sec second seconds", {time, 1}},
    {"ms msec millisecond milliseconds", {time, 1e-3}},
    {"us usec microsecond microseconds", {time, 1e-6}},
    {"ns nsec nanosecond nanoseconds", {time, 1e-9}},
    {"min minute minutes", {time, 60}},
    {"hz hertz", {frequency, 1}},
    {"khz", {frequency, 1e3}},
    {"mhz", {frequency, 1e6}},
    {"pa pascal pascals", {pressure, 1}},
    {"upa", {pressure, 1e-6}},
    {"mpa", {pressure, 1e6}},
    {"hpa mbar", {pressure, 1e2}},
    {"kpa", {pressure, 1e3}},
    {"bar", {pressure, 1e5}},
    {"psi", {pressure, 6894.757293168}},
    {"m2/s m^2/s m²/s", {potential, 1}},
    {"v volt volts", {voltage, 1}},
    {"mv", {voltage, 1e-3}},
    {"uv", {voltage, 1e-6}},
    {"rad radian radians", {angle, 1}},
    {"deg degree degrees °", {angle, std::numbers::pi / 180}},
    {"db", {level, 1}},
});

/// Without brackets, one letter is more likely a name, and "in" and "min" are words.
bool is_plainly_a_unit(std::string_view word) {
    return word.size() > 1 && word != "in" && word != "min" && find_unit(word);
}

}  // namespace

std::optional<Unit> find_unit(std::string_view symbol) {
    if (symbol == "mPa") return Unit{pressure, 1e-3};
    if (symbol == "mHz") return Unit{frequency, 1e-3};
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
    std::string_view name = trimmed(text);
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
