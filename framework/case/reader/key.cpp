#include "case/reader/key.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/text/words.hpp"

namespace gemsem {
namespace {

static_assert(static_cast<int>(Form::formula) == static_cast<int>(ParameterKind::formula),
              "Form starts with the kinds of Parameter");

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
        inner = members.insert(inner, Key{name, is_list ? Form::objects : Form::object, "", no_value});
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
    return {"type", Form::text, "Which one to use"};
}

Key parameter_key(const Parameter& parameter) {
    return {parameter.name, static_cast<Form>(parameter.kind), parameter.help, parameter.fallback, parameter.range,
            parameter.words};
}

Key plugin_key(const Descriptor& descriptor) {
    Key object{.name = descriptor.type, .form = Form::object, .help = descriptor.summary, .members = {type_key()}};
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
        case Form::number:
            return in_range("a number", key.range);
        case Form::angle:
            return in_range("an angle in radians", key.range);
        case Form::integer:
            return in_range("a whole number", key.range);
        case Form::flag:
            return "true or false";
        case Form::choice:
            return listed(split_words(key.words));
        case Form::numbers:
            return in_range("a number", key.range) + ", or a list or range of them";
        case Form::angles:
            return "an angle in radians, or a list or range of them";
        case Form::point:
            return in_range("a point [x, y]", key.range);
        case Form::points:
            return in_range("a list of points [[x, y], ...]", key.range) + ", or the name of a CSV file of them";
        case Form::formula:
            return fmt::format("a formula in {}", key.words);
        case Form::text:
            return "text in double quotes";
        case Form::interval:
            return in_range("[low, high], two rising numbers", key.range);
        case Form::counts:
            return in_range("two whole numbers [nx, ny]", key.range);
        case Form::steps:
            return "[dx, dy], or two vectors [[x, y], [x, y]]";
        case Form::columns:
            return "a list of columns, each by its heading or by its number from 1";
        case Form::field:
            return R"(a formula in x and y, or {"file": ...})";
        case Form::signal:
            return R"(a formula in t, or {"file": ...})";
        case Form::object:
            return "an object {...} with " + listed(member_names(key), "and") +
                   (key.words.empty() ? "" : ", or the word " + listed(split_words(key.words)));
        case Form::objects:
            return "a list of objects [{...}, ...] with " + listed(member_names(key), "and");
        case Form::typed:
            return R"(an object whose "type" is )" + listed(member_names(key));
        case Form::several:
            return R"(an object whose "type" is )" + listed(member_names(key)) + ", or a list of them";
        case Form::plugin:
            return R"(an object {"type": ...})";
        case Form::plugins:
            return R"(a list of objects [{"type": ...}, ...])";
        case Form::parameters:
            return R"(an object {"name": number, ...})";
        case Form::sweep:
            return R"(an object {"parameter": list or range, ...})";
        case Form::other:
            break;
    }
    return "";
}

}  // namespace gemsem
