#include "case/reader/key.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/text/words.hpp"

namespace gemsem {
namespace {

static_assert(static_cast<int>(KeyForm::formula) == static_cast<int>(ParameterKind::formula),
              "KeyForm starts with the kinds of Parameter");

void add_parameter(Key& object, std::string_view path, const Parameter& parameter) {
    std::string_view name = take_until(path, '.');
    if (path.empty()) {
        object.members.emplace_back(parameter_key(parameter)).name = name;
        return;
    }
    const bool is_list = name.ends_with("[]");
    if (is_list) name.remove_suffix(2);
    auto& members = object.members;
    auto inner = std::find_if(members.begin(), members.end(), [&](const Key& key) { return key.name == name; });
    if (inner == members.end())
        inner = members.insert(inner, Key{name, is_list ? KeyForm::objects : KeyForm::object, "", no_value});
    if (!is_list && parameter.fallback != no_value) inner->fallback = "{}";
    add_parameter(*inner, path, parameter);
}

std::string bound(double value) {
    if (value == 0) return "0";
    for (const auto& [name, known] : {std::pair("pi/2", pi / 2), std::pair("pi", pi), std::pair("2*pi", 2 * pi)}) {
        if (std::abs(value) == known) return std::string(value < 0 ? "-" : "") + name;
    }
    return fmt::format("{}", value);
}

std::string in_range(std::string_view what, const Range& range) {
    const bool below = std::isfinite(range.low);
    const bool above = std::isfinite(range.high);
    if (below && above) {
        return range.open ? fmt::format("{} above {} and below {}", what, bound(range.low), bound(range.high))
                          : fmt::format("{} from {} to {}", what, bound(range.low), bound(range.high));
    }
    if (below) return fmt::format("{} {} {}", what, range.open ? "above" : "of at least", bound(range.low));
    if (above) return fmt::format("{} {} {}", what, range.open ? "below" : "of at most", bound(range.high));
    return std::string(what);
}

}  // namespace

Key type_key() {
    return {"type", KeyForm::text, "Which one to use"};
}

Key parameter_key(const Parameter& parameter) {
    return {parameter.name, static_cast<KeyForm>(parameter.kind), parameter.help, parameter.fallback, parameter.range,
            parameter.words};
}

Key plugin_key(const Descriptor& descriptor) {
    Key object{.name = descriptor.type, .form = KeyForm::object, .help = descriptor.summary, .members = {type_key()}};
    for (const Parameter& parameter : descriptor.parameters) add_parameter(object, parameter.name, parameter);
    return object;
}

std::vector<std::string> member_names(const Key& key) {
    std::vector<std::string> names;
    names.reserve(key.members.size());
    for (const Key& member : key.members) names.emplace_back(member.name);
    return names;
}

std::string expectation(const Key& key) {
    switch (key.form) {
        case KeyForm::number:
            return in_range("a number", key.range);
        case KeyForm::angle:
            return in_range("an angle in radians", key.range);
        case KeyForm::integer:
            return in_range("a whole number", key.range);
        case KeyForm::flag:
            return "true or false";
        case KeyForm::choice:
            return listed(split_words(key.words));
        case KeyForm::numbers:
            return in_range("a number", key.range) + ", or a list or range of them";
        case KeyForm::angles:
            return "an angle in radians, or a list or range of them";
        case KeyForm::point:
            return in_range("a point [x, y]", key.range);
        case KeyForm::points:
            return in_range("a list of points [[x, y], ...]", key.range) + ", or the name of a CSV file of them";
        case KeyForm::formula:
            return fmt::format("a formula in {}", key.words);
        case KeyForm::text:
            return "text in double quotes";
        case KeyForm::interval:
            return in_range("[low, high], two rising numbers", key.range);
        case KeyForm::counts:
            return in_range("two whole numbers [nx, ny]", key.range);
        case KeyForm::steps:
            return "[dx, dy], or two vectors [[x, y], [x, y]]";
        case KeyForm::columns:
            return "a list of columns, each by its heading or by its number from 1";
        case KeyForm::field:
            return R"(a formula in x and y, or {"file": ...})";
        case KeyForm::signal:
            return R"(a formula in t, or {"file": ...})";
        case KeyForm::object:
            return "an object {...} with " + listed(member_names(key), "and") +
                   (key.words.empty() ? "" : ", or the word " + listed(split_words(key.words)));
        case KeyForm::objects:
            return "a list of objects [{...}, ...] with " + listed(member_names(key), "and");
        case KeyForm::typed:
            return R"(an object whose "type" is )" + listed(member_names(key));
        case KeyForm::several:
            return R"(an object whose "type" is )" + listed(member_names(key)) + ", or a list of them";
        case KeyForm::plugin:
            return R"(an object {"type": ...})";
        case KeyForm::plugins:
            return R"(a list of objects [{"type": ...}, ...])";
        case KeyForm::parameters:
            return R"(an object {"name": number, ...})";
        case KeyForm::sweep:
            return R"(an object {"parameter": list or range, ...})";
        case KeyForm::other:
            break;
    }
    return "";
}

}  // namespace gemsem
