#include "case/reader/numbers.hpp"

#include <fmt/format.h>

#include "case/limits.hpp"
#include "case/reader/value.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

bool is_angle(const Key& key) {
    return key.form == KeyForm::angle || key.form == KeyForm::angles;
}

/// Nobody means 45 or 22.5 radians; but 3*pi, or 7 as the sum of two angles, may well be meant.
bool looks_like_degrees(double angle, const Range& range) {
    if (!is_within(angle, range)) return std::abs(angle) >= 5 && is_within(angle * pi / 180, range);
    return std::abs(angle) >= 10 && 2 * angle == std::round(2 * angle);
}

[[noreturn]] void refuse_number(double value, const Json& json, const Key& key, std::string_view remark = "") {
    const std::string shown =
        json.is_text() ? fmt::format("\"{}\" = {}", excerpt(json.text), value) : fmt::format("{}", value);
    throw InputError(fmt::format("{} is not allowed; give {}{}", shown, expectation(key), remark));
}

double checked(double value, const Json& json, const Key& key) {
    if (!std::isfinite(value)) refuse_number(value, json, key, ", which must be finite");
    if (std::abs(value) > limits::number) refuse_number(value, json, key, ", within the limit of 1e100");
    if (key.form == KeyForm::integer || key.form == KeyForm::counts) {
        if (std::abs(value - std::round(value)) > 1e-9) refuse_number(value, json, key);
        if (std::abs(value) > std::numeric_limits<int>::max()) refuse_number(value, json, key, ", below 2^31");
        value = std::round(value);
    }
    if (is_angle(key) && looks_like_degrees(value, key.range)) {
        refuse_number(value, json, key, fmt::format(". For {0} degrees write \"{0}*pi/180\"", value));
    }
    if (!is_within(value, key.range)) refuse_number(value, json, key);
    return value;
}

std::vector<double> expand_range(const Value& range, Reading& reading) {
    const Interval span{range.get_or_empty<double>("from"), range.get_or_empty<double>("to")};
    if (range.has("step") == range.has("count")) throw InputError(R"(a range needs either "step" or "count")");
    if (span.width() < 0) {
        throw InputError(
            fmt::format(R"(the range from {} to {} is reversed; swap "from" and "to")", span.low, span.high));
    }
    if (const auto count = range.get<double>("count")) {
        if ((*count == 1) != (span.width() == 0)) {
            throw InputError(
                fmt::format("a range from {} to {}, ends included, cannot have a count of {}; for one "
                            "value give just that number",
                            span.low, span.high, *count));
        }
        return evenly_spaced(span, std::lround(*count) - 1);
    }
    const auto step = range.get_or_empty<double>("step");
    const double steps = span.width() / step;
    if (steps >= limits::list_length) {
        throw InputError(fmt::format("the range has {:.3g} values, over the limit of {}; give a larger step", steps + 1,
                                     limits::list_length));
    }
    if (std::abs(steps - std::round(steps)) <= 1e-9 * steps) return evenly_spaced(span, std::lround(steps));
    const double last = span.low + std::floor(steps) * step;
    reading.warn(range.place,
                 fmt::format("the step does not divide the range, which so ends at {:g}, not {:g}", last, span.high));
    return evenly_spaced({span.low, last}, static_cast<Index>(steps));
}

template <class Item, class Read>
std::vector<Item> read_list(const Json& json, const Key& key, const Place& place, Reading& reading, Read read) {
    if (json.items.empty() && key.fallback != "[]") throw InputError("the list is empty; give " + expectation(key));
    std::vector<Item> items(json.items.size());
    for (std::size_t i = 0; i < items.size(); ++i) {
        const Place at = place.item(i, json.items[i]);
        reading.attempt(at, [&] { items[i] = read(json.items[i], key, at, reading); });
    }
    return items;
}

}  // namespace

bool is_within(double value, const Range& range) {
    return range.open ? range.low < value && value < range.high : range.low <= value && value <= range.high;
}

std::vector<double> evenly_spaced(Interval span, Index intervals) {
    std::vector<double> values(intervals + 1, span.low);
    // Dividing last gives 0.3, and not 0.30000000000000004, from whole ends.
    for (Index i = 1; i < intervals; ++i) values[i] = (span.low * (intervals - i) + span.high * i) / intervals;
    if (intervals > 0) values.back() = span.high;
    return values;
}

double read_number(const Json& json, const Key& key, const Place& place, Reading& reading) {
    if (json.is_text()) return checked(Formula(json.text, {}, reading.scope)(), json, key);
    if (!json.is_number()) refuse_form(json, key);
    const double value = checked(json.number, json, key);
    if (is_angle(key) && std::abs(value) > 6.3) {
        reading.warn(place, fmt::format("{} is more than a full turn; angles are in radians, not degrees", value));
    }
    return value;
}

std::vector<double> read_numbers(Json& json, const Key& key, const Place& place, Reading& reading) {
    if (json.is_list()) return read_list<double>(json, key, place, reading, read_number);
    if (!json.is_object()) return {read_number(json, key, place, reading)};
    const Value range = read_value(json, range_key(), place, reading);
    if (!range.sound) return {};
    for (const char* end : {"from", "to"}) {
        reading.attempt(range.place_of(end), [&] { checked(range.get_or_empty<double>(end), *json.find(end), key); });
    }
    return expand_range(range, reading);
}

Point read_pair(const Json& json, const Key& key, const Place& place, Reading& reading) {
    if (!json.is_list() || json.items.size() != 2) refuse_form(json, key);
    std::vector<double> pair;
    if (!reading.attempt(place, [&] { pair = read_list<double>(json, key, place, reading, read_number); })) {
        throw InputError("");
    }
    return {pair[0], pair[1]};
}

Interval read_interval(const Json& json, const Key& key, const Place& place, Reading& reading) {
    Key unbounded = key;
    unbounded.range = {};
    const auto [low, high] = read_pair(json, unbounded, place, reading);
    if (!is_within(low, key.range) || !is_within(high, key.range)) {
        throw InputError(fmt::format("[{}, {}] is not allowed; give {}. {}", low, high, expectation(key), key.help));
    }
    if (low > high) throw InputError(fmt::format("[{0}, {1}] is reversed; write [{1}, {0}]", low, high));
    if (low == high) throw InputError(fmt::format("[{}, {}] is empty; give {}", low, high, expectation(key)));
    return {low, high};
}

std::vector<Point> read_points(const Json& json, const Key& key, const Place& place, Reading& reading) {
    if (!json.is_list() || (!json.items.empty() && !json.items.front().is_list())) refuse_form(json, key);
    return read_list<Point>(json, key, place, reading, read_pair);
}

std::vector<Point> read_steps(const Json& json, const Key& key, const Place& place, Reading& reading) {
    if (json.items.size() == 2 && json.items.front().is_list()) return read_points(json, key, place, reading);
    const Point step = read_pair(json, key, place, reading);
    return {{step.x, 0}, {0, step.y}};
}

}  // namespace gemsem
