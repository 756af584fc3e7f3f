#include "case/text/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "case/text/words.hpp"

namespace gemsem {
namespace {

constexpr std::size_t page_width = 100;

std::string in_quotes(std::string_view text) {
    std::string result = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') result += '\\';
        result += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string{c};
    }
    return result + '"';
}

std::string label(const Json& holder, const Json& item) {
    return holder.is_object() ? in_quotes(item.key) + ": " : "";
}

std::string indented(const Json& json, std::size_t depth) {
    std::string text = compact_json(json);
    if (json.items.empty() || (depth > 0 && text.size() + json.key.size() + 2 * depth <= page_width)) return text;
    text.resize(1);
    for (const Json& item : json.items) {
        text += fmt::format("\n{:{}}{}{},", "", 2 * depth + 2, label(json, item), indented(item, depth + 1));
    }
    text.pop_back();
    return text + fmt::format("\n{}{}", std::string(2 * depth, ' '), json.is_list() ? ']' : '}');
}

}  // namespace

const Json* Json::find(std::string_view name) const {
    if (!is_object()) return nullptr;
    for (const Json& item : items) {
        if (item.key == name) return &item;
    }
    return nullptr;
}

Json* Json::find(std::string_view name) {
    return const_cast<Json*>(std::as_const(*this).find(name));
}

Json& Json::set(std::string_view name, Json value) {
    value.key = name;
    if (Json* member = find(name)) return *member = std::move(value);
    return items.emplace_back(std::move(value));
}

void Json::erase(std::string_view name) {
    std::erase_if(items, [&](const Json& item) { return item.key == name; });
}

void Json::move_to_line(int new_line) {
    line = new_line;
    for (Json& item : items) item.move_to_line(new_line);
}

std::string compact_json(const Json& json) {
    if (json.type == Json::Type::null) return "null";
    if (json.type == Json::Type::flag) return json.number != 0 ? "true" : "false";
    if (json.is_number()) return fmt::format("{}", json.number + 0.0);  // -0 would come back as the integer 0
    if (json.is_text()) return in_quotes(json.text);
    std::string text = json.is_list() ? "[" : "{";
    for (const Json& item : json.items) {
        if (text.size() > 1) text += ", ";
        text += label(json, item) + compact_json(item);
    }
    return text + (json.is_list() ? ']' : '}');
}

std::string format_json(const Json& json) {
    return indented(json, 0) + '\n';
}

}  // namespace gemsem
