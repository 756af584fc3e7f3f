// The names of parameters inside objects and lists.
//
// "material.speed" is the key "speed" of the object "material". "layers[].radius" declares the key "radius" of each
// object in the list "layers", and is read as "layers[0].radius", "layers[1].radius" and so on. Arguments::has also
// takes the name of an object or a list: "material", "layers[1]", "layers".
#pragma once

#include <algorithm>
#include <string>

#include "gemsem/parameters.hpp"

namespace gemsem {

/// "layers[1]"
inline std::string item_name(std::string_view list, Index index) {
    return std::string(list) + "[" + std::to_string(index) + "]";
}

/// Whether `name` is `outer` itself, or lies in that object or list.
constexpr bool is_within(std::string_view name, std::string_view outer) {
    if (!name.starts_with(outer)) return false;
    return name.size() == outer.size() || name[outer.size()] == '.' || name[outer.size()] == '[';
}

/// Whether a name, as it is read, is one of these parameters or holds one.
inline bool declares(std::span<const Parameter> parameters, std::string_view name) {
    std::string declared;
    for (const char letter : name) {
        const bool is_index = declared.ends_with('[') && letter >= '0' && letter <= '9';
        if (!is_index) declared += letter;
    }
    return std::ranges::any_of(parameters, [&](const Parameter& parameter) {
        return parameter.name == name || is_within(parameter.name, declared);
    });
}

}  // namespace gemsem
