#include "case/reader/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "case/limits.hpp"
#include "case/reader/key.hpp"
#include "case/reader/parameters.hpp"
#include "case/text/encoding.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

/// JSON if it is that, and otherwise the text of a formula or a word.
Json override_value(std::string_view text) {
    if (text.empty()) throw InputError("the value is missing");
    Json value;
    try {
        value = parse_json(text);
    } catch (const SyntaxError&) {
        if (text.front() == '[' || text.front() == '{' || text.front() == '"') throw;
        value = Json::of_text(text);
    }
    value.move_to_line(line_of_override);
    return value;
}

std::vector<std::string> parameter_names(const Json& root) {
    std::vector<std::string> names;
    for (const Json* object : {root.find("parameters"), root.find("sweep")}) {
        if (object == nullptr || !object->is_object()) continue;
        for (const Json& item : object->items) names.push_back(item.key);
    }
    return names;
}

void override_parameter(Json& root, std::string_view name, Json value) {
    set_parameter(root, name, std::move(value));
    Json* sweep = root.find("sweep");
    if (sweep == nullptr || sweep->find(name) == nullptr) return;
    sweep->erase(name);
    if (sweep->items.empty()) root.erase("sweep");
}

std::vector<Json>::iterator find_item(Json& list, std::string_view step) {
    std::size_t index = 0;
    const auto [end, error] = std::from_chars(step.data(), step.data() + step.size(), index);
    if (error != std::errc() || end != step.data() + step.size() || index >= list.items.size()) {
        throw InputError(fmt::format("there is no entry [{}] in a list of {}; entries count from 0", excerpt(step),
                                     list.items.size()));
    }
    return list.items.begin() + static_cast<std::ptrdiff_t>(index);
}

/// Makes the objects on the way that are not there yet. Null removes the key.
void override_key(Json& holder, std::string_view path, Json value) {
    const std::string_view step = take_until(path, '.');
    if (!holder.is_list() && !holder.is_object()) {
        throw InputError(
            fmt::format("'{}' holds a single value, with no '{}' in it", excerpt(holder.key), excerpt(step)));
    }
    auto& items = holder.items;
    auto item = holder.is_list() ? find_item(holder, step)
                                 : std::find_if(items.begin(), items.end(),
                                                [&](const Json& member) { return same_key(member.key, step); });
    const bool removes = value.type == Json::Type::null;
    if (item == items.end()) {
        if (removes) throw InputError(fmt::format("the case has no key '{}' to remove", excerpt(step)));
        item = items.insert(item, {.type = Json::Type::object, .line = line_of_override, .key = std::string(step)});
    }
    if (!path.empty()) {
        override_key(*item, path, std::move(value));
    } else if (removes) {
        items.erase(item);
    } else {
        value.key = item->key;
        *item = std::move(value);
    }
}

void assign(Json& root, std::string_view name, Json value) {
    std::vector<std::string> known = parameter_names(root);
    const std::string parameters = known.empty() ? "none" : listed(known, "and");
    const auto is_known = [&](std::string_view word) { return std::count(known.begin(), known.end(), word) > 0; };
    const std::string_view bare = name.starts_with("parameters.") ? name.substr(name.find('.') + 1) : name;
    if (is_known(bare)) return override_parameter(root, bare, std::move(value));

    const std::string path = replaced(replaced(name, "[", "."), "]", "");
    const std::string first = path.substr(0, path.find('.'));
    for (const Key& key : case_key().members) known.emplace_back(key.name);
    if (!is_known(first)) {
        throw InputError(fmt::format("'{}' is neither a parameter nor a key of the case; {}its parameters are {}",
                                     excerpt(first), suggestion(first, known), parameters));
    }
    if (static_cast<std::size_t>(std::count(path.begin(), path.end(), '.')) > limits::nesting) {
        throw InputError("the path is too long");
    }
    override_key(root, path, std::move(value));
}

}  // namespace

void apply_override(Json& root, std::string_view assignment) {
    try {
        const std::string text = decode(assignment).text;
        if (text.find('=') == npos) throw InputError("write NAME=VALUE, as in gap=pi/8");
        std::string_view value = text;
        const std::string_view name = trimmed(take_until(value, '='));
        assign(root, name, override_value(trimmed(value)));
    } catch (const InputError& error) {
        throw InputError(fmt::format("--set {}: {}", excerpt(assignment), error.what()));
    }
}

}  // namespace gemsem
