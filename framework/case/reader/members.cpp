#include "case/reader/members.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "case/reader/files.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

/// Where a key of this name does belong, if anywhere.
std::string home_of(std::string_view name, const Key& key, const std::string& path) {
    for (const Key& member : key.members) {
        if (member.name == name) return path.empty() ? "at the top level" : fmt::format("in \"{}\"", path);
    }
    for (const Key& member : key.members) {
        std::string home = home_of(name, member, path.empty() ? std::string(member.name) : path);
        if (!home.empty()) return home;
    }
    return "";
}

std::string unknown_key(std::string_view name, const Key& object) {
    const std::vector<std::string> names = member_names(object);
    std::string hint = suggestion(name, names);
    if (const std::string home = home_of(name, case_key(), ""); hint.empty() && !home.empty()) {
        hint = fmt::format("does it belong {}? ", home);
    }
    return fmt::format("unknown key; {}the keys here are {}", hint, listed(names, "and"));
}

void check_keys(Json& json, const Key& key, const Place& place, Reading& reading) {
    for (Json& item : json.items) {
        const auto declared = std::find_if(key.members.begin(), key.members.end(),
                                           [&](const Key& member) { return same_key(member.name, item.key); });
        if (declared == key.members.end()) {
            reading.refuse(place.member(item), unknown_key(item.key, key));
        } else {
            item.key = declared->name;
        }
    }
    refuse_repeats(json, place, reading);
}

/// A list of numbers that is left out, such as the radii, may be a column in the file of the points beside it.
bool take_from_points_file(Json& json, const Key& key, const Key& list, const Reading& reading) {
    const auto points = std::ranges::find(key.members, KeyForm::points, &Key::form);
    const Json* source = points == key.members.end() ? nullptr : json.find(points->name);
    if (list.form != KeyForm::numbers || source == nullptr || source->is_list()) return false;
    Json file = source->is_object() ? *source : Json::empty_object();
    if (!source->is_object()) file.set("file", *source);
    file.erase("columns");
    file.line = source->line;
    if (!has_column(file, list.name, reading)) return false;
    json.set(list.name, std::move(file));
    return true;
}

void add_defaults(Json& json, const Key& key, const Place& place, Reading& reading) {
    for (const Key& member : key.members) {
        if (json.find(member.name) != nullptr) continue;
        const Place missing = place.member(member.name, place.line);
        if (member.is_required() && !take_from_points_file(json, key, member, reading)) {
            reading.refuse(missing, "is missing; give " + expectation(member));
        }
        if (!member.has_default()) continue;
        try {
            json.set(member.name, parse_json(member.fallback)).move_to_line(place.line);
        } catch (const SyntaxError&) {
            throw PluginError(fmt::format("the plugin '{}' declares a default for '{}' that is not JSON: {}", key.name,
                                          member.name, member.fallback));
        }
    }
}

}  // namespace

void complete_members(Json& object, const Key& key, const Place& place, Reading& reading) {
    check_keys(object, key, place, reading);
    add_defaults(object, key, place, reading);
}

void refuse_repeats(Json& object, const Place& place, Reading& reading) {
    std::map<std::string, int> lines;
    std::vector<Json> kept;
    for (Json& item : object.items) {
        const auto [first, is_new] = lines.emplace(item.key, item.line);
        if (is_new) {
            kept.push_back(std::move(item));
        } else {
            reading.refuse(place.member(item),
                           fmt::format("duplicate key, first given on line {}; remove one of them", first->second));
        }
    }
    object.items = std::move(kept);
}

}  // namespace gemsem
