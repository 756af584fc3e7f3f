// The declaration of a case's keys, the host's and the plugins' alike. Checks, hints and the schema follow from it.
#pragma once

#include <string>
#include <vector>

#include "case/text/json.hpp"
#include "gemsem/plugin.hpp"

namespace gemsem {

inline constexpr int newest_format = 1;

/// What a key takes.
enum class KeyForm {
    number,
    angle,
    integer,
    flag,
    choice,
    numbers,
    point,
    points,
    formula,
    text,
    angles,    ///< as `numbers`
    interval,  ///< [low, high]
    counts,    ///< two whole numbers
    steps,     ///< [dx, dy], or two vectors
    columns,   ///< the name or number of a file's column, or a list of them
    field,     ///< a function of x and y: a formula, or the object of Key::members that names a file
    signal,    ///< likewise, of t
    object,    ///< of Key::members, or one of Key::words that stands for such an object
    objects,   ///< a list of objects of Key::members
    typed,     ///< the one of Key::members that its "type" names
    several,   ///< as `typed`, or a list of such objects
    // These need more than a declaration, and are read by code of their own.
    plugin,
    plugins,
    parameters,
    sweep,
    other,
};

struct Key {
    std::string_view name;
    KeyForm form = KeyForm::number;
    std::string_view help;
    std::string_view fallback{};  ///< as in Parameter
    Range range{};
    std::string_view words{};
    std::vector<Key> members{};
    PluginKind kind{};  ///< of a plugin

    bool is_required() const { return fallback.empty(); }
    bool has_default() const { return !fallback.empty() && fallback != no_value; }
};

/// A whole case.
const Key& case_key();
const Key& layout_key();
/// A range of numbers: from, to, and step or count.
const Key& range_key();
/// The object that names a file of points or of numbers.
const Key& data_file_key();

/// Replaces the word "air" or "water" by that medium's values, and sets the units that they are in.
void expand_named_medium(Json& root);

/// The plugin that the host takes where a case names none, as JSON. A list, for root finders.
std::string_view default_plugin(PluginKind kind);

/// The object that picks this plugin: its "type" and its parameters, in which a dotted name makes an inner object,
/// and "name[]." a list of objects.
Key plugin_key(const Descriptor& descriptor);
Key parameter_key(const Parameter& parameter);
Key type_key();

std::vector<std::string> member_names(const Key& key);
/// What to give, in words: "a number above 0".
std::string expectation(const Key& key);

}  // namespace gemsem
