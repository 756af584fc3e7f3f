#include "case/reader/reading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/text/words.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_messages = 50;

/// A name that is safe in any folder, and that a stored file keeps when its case is run again.
std::string storable_name(const fs::path& file) {
    std::string name = file.filename().string();
    name.erase(0, name.size() - std::min<std::size_t>(name.size(), 100));
    std::replace_if(
        name.begin(), name.end(), [](char c) { return !is_letter(c) && !is_digit(c) && c != '.' && c != '-'; }, '_');
    return name.starts_with("input-") ? name : "input-" + name;
}

}  // namespace

Place Place::member(std::string_view name, int at_line) const {
    return {at_line, path + (path.empty() ? "" : ".") + excerpt(name)};
}

Place Place::item(std::size_t index, const Json& json) const {
    return {json.line, fmt::format("{}[{}]", path, index)};
}

std::string Reading::located(const Place& place, std::string_view message) const {
    std::string text = name_;
    if (place.line == line_of_override) text += " (--set)";
    if (place.line > 0) text += fmt::format(":{}", place.line);
    return fmt::format("{}: {}{}{}", text, place.path, place.path.empty() ? "" : ": ", message);
}

void Reading::refuse(const Place& place, std::string_view message) {
    ++refusals_;
    if (message.empty()) return;
    if (mistakes_.size() == most_messages) {
        ++unshown_;
        return;
    }
    const auto later =
        std::find_if(mistakes_.begin(), mistakes_.end(), [&](const auto& m) { return m.first > place.line; });
    mistakes_.emplace(later, place.line, located(place, message) + remark);
}

void Reading::warn(const Place& place, std::string_view message) {
    // Without file and line, so that the warning reads the same in every run of a study.
    std::string text = place.path.empty() ? std::string(message) : fmt::format("{}: {}", place.path, message);
    if (warnings.size() < most_messages && std::find(warnings.begin(), warnings.end(), text) == warnings.end()) {
        warnings.push_back(std::move(text));
    }
}

void Reading::conclude() const {
    if (!has_mistakes()) return;
    std::string text;
    for (const auto& mistake : mistakes_) text += (text.empty() ? "" : "\n") + mistake.second;
    if (unshown_ > 0) text += fmt::format("\n{}: and {} more mistakes", name_, unshown_);
    throw InputError(text);
}

fs::path Reading::take_file(Json& name) {
    std::error_code error;
    fs::path file = folder_ / name.text;
    if (!fs::exists(file, error)) file = folder_ / replaced(name.text, "\\", "/");  // as written on Windows
    if (!fs::is_regular_file(file, error)) {
        throw InputError(fmt::format("there is no file '{}'; a path is relative to the case's folder, {}",
                                     excerpt(name.text), folder_.string()));
    }
    fs::path source = fs::canonical(file);
    auto known =
        std::find_if(inputs.begin(), inputs.end(), [&](const InputFile& input) { return input.source == source; });
    if (known == inputs.end()) {
        std::string stored = storable_name(file);
        const auto is_taken = [&](const InputFile& input) { return input.stored_name == stored; };
        for (int n = 2; std::any_of(inputs.begin(), inputs.end(), is_taken); ++n) {
            stored = fmt::format("input-{}{}", n, storable_name(file).substr(std::string_view("input").size()));
        }
        known = inputs.insert(known, {source, stored});
    }
    name.text = known->stored_name;
    return source;
}

}  // namespace gemsem
