#include "report/drawing/axis.hpp"

#include <algorithm>

#include "report/drawing/numbers.hpp"

namespace gemsem::report {
namespace {

double magnitude(Interval range) {
    return std::max(std::abs(range.low), std::abs(range.high));
}

std::string with_unit(const Axis& axis, const std::string& symbol) {
    if (symbol.empty()) return axis.label;
    return axis.unit.empty() ? axis.label + " / " + symbol : axis.label + " (" + symbol + ")";
}

/// The multiples of mantissa x 10^power.
Ticks multiples(const Axis& axis, int mantissa, int power) {
    const double step = mantissa * std::pow(10.0, power);
    const ScaledUnit unit = scaled_unit(axis.unit, std::max(axis.magnitude, magnitude(axis.range)));
    const int exponent = unit.exponent;
    Ticks ticks{.label = with_unit(axis, unit.symbol)};
    const auto last = static_cast<Index>(std::floor(axis.range.high / step + 1e-6));
    for (auto n = static_cast<Index>(std::ceil(axis.range.low / step - 1e-6)); n <= last; ++n) {
        ticks.marks.push_back({axis.fraction(n * step), fixed(n * step / std::pow(10.0, exponent), exponent - power)});
    }
    return ticks;
}

/// Steps grow as 1, 2, 5, 10 until the texts have room. A short axis takes less room rather than keep a single tick.
Ticks linear_ticks(const Axis& axis, double length, Direction direction) {
    Ticks tight;
    for (auto power = static_cast<int>(std::floor(std::log10(axis.range.width() / 12)));; ++power) {
        for (const int mantissa : {1, 2, 5}) {
            Ticks ticks = multiples(axis, mantissa, power);
            if (ticks.marks.size() < 2) return tight.marks.empty() ? ticks : tight;
            const double spacing = (ticks.marks[1].fraction - ticks.marks[0].fraction) * length;
            const double text = direction == Direction::horizontal ? ticks.text_width() : 1;
            const double gap = direction == Direction::horizontal ? 1.6 : 1;
            if (spacing >= text + gap && ticks.marks.size() <= 9) return ticks;
            if (spacing >= text + 0.3) tight = std::move(ticks);
        }
    }
}

Ticks decade_ticks(const Axis& axis, double length, Direction direction) {
    const auto low = static_cast<int>(std::lround(std::log10(axis.range.low)));
    const auto high = static_cast<int>(std::lround(std::log10(axis.range.high)));
    const double room = direction == Direction::horizontal ? 4.5 : 2;
    const auto stride = static_cast<int>(std::ceil(room * (high - low) / length));
    Ticks ticks{.label = with_unit(axis, axis.unit)};
    for (int power = low; power <= high; ++power) {
        const double value = std::pow(10.0, power);
        ticks.marks.push_back({axis.fraction(value), power % stride == 0 ? power_of_ten(power) : ""});
        if (stride > 1 || power == high) continue;
        for (int multiple = 2; multiple < 10; ++multiple) ticks.marks.push_back({axis.fraction(multiple * value), ""});
    }
    return ticks;
}

}  // namespace

double Axis::fraction(double value) const {
    const double exact = logarithmic ? std::log(value / range.low) / std::log(range.high / range.low)
                                     : (value - range.low) / range.width();
    return std::isfinite(exact) ? std::clamp(exact, -100.0, 100.0) : NAN;
}

Axis linear_axis(Quantity quantity, Interval data, double margin) {
    if (!(data.low <= data.high)) data = {0, 1};
    const double size = magnitude(data);
    double extra = margin * data.width();
    if (data.width() <= 1e-11 * size) extra = 0.1 * size;
    if (size < 1e-290) extra = 1;
    return {.label = std::move(quantity.label),
            .range = {data.low - extra, data.high + extra},
            .unit = std::move(quantity.unit)};
}

Axis logarithmic_axis(Quantity quantity, Interval data, int most_decades) {
    if (!(data.low <= data.high)) data = {1, 1};
    const double high = std::clamp(std::ceil(std::log10(data.high) + 0.02), -280.0, 300.0);
    const double low = std::clamp(std::floor(std::log10(data.low) - 0.02), high - most_decades, high - 1);
    return {std::move(quantity.label), {std::pow(10.0, low), std::pow(10.0, high)}, true, 0, std::move(quantity.unit)};
}

Axis x_axis(const Rectangle& view, const std::string& unit) {
    return {.label = "x", .range = view.x, .magnitude = magnitude(view.y), .unit = unit};
}

Axis y_axis(const Rectangle& view, const std::string& unit) {
    return {.label = "y", .range = view.y, .magnitude = magnitude(view.x), .unit = unit};
}

double estimated_width(const std::string& text) {
    double width = 0;
    for (const char byte : text) {
        const bool continues_character = (byte & 0xc0) == 0x80;
        if (!continues_character) width += byte == '.' ? 0.35 : 0.7;
    }
    return width;
}

double Ticks::text_width() const {
    double widest = 0;
    for (const Tick& tick : marks) widest = std::max(widest, estimated_width(tick.text));
    return widest;
}

Ticks choose_ticks(const Axis& axis, double length, Direction direction) {
    return axis.logarithmic ? decade_ticks(axis, length, direction) : linear_ticks(axis, length, direction);
}

}  // namespace gemsem::report
