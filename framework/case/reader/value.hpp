// Reads JSON against its declaration. The JSON is completed as it is read: defaults are added, spellings made plain.
#pragma once

#include <optional>
#include <variant>

#include "case/reader/key.hpp"
#include "case/reader/reading.hpp"
#include "case/tables/table.hpp"

namespace gemsem {

/// A key that the case gives, or that has a default.
struct Value {
    /// Text for a choice, and for the type of a KeyForm::typed. Nothing for an object, or after a mistake.
    using Data = std::variant<std::monostate, double, bool, std::string, Point, Interval, std::vector<double>,
                              std::vector<Point>, Formula, SpaceFunction, TimeFunction, std::vector<ColumnChoice>>;

    std::string_view name;
    KeyForm form = KeyForm::object;
    Place place;
    Json* json = nullptr;
    bool sound = false;  ///< whether it and all within it are free of mistakes
    Data data;
    std::vector<Value> members;  ///< of an object; or the objects of a KeyForm::several

    /// By a dotted path. Null if it is not there.
    const Value* find(std::string_view path) const;
    bool has(std::string_view path) const { return find(path) != nullptr; }
    /// The place of that key, or else of the nearest object around it that is there.
    const Place& place_of(std::string_view path) const;

    /// Nothing if the key is not there, or is at fault.
    template <class T>
    std::optional<T> get(std::string_view path) const {
        const Value* value = find(path);
        const T* found = value == nullptr ? nullptr : std::get_if<T>(&value->data);
        return found == nullptr ? std::nullopt : std::optional<T>(*found);
    }
    /// For a key with a default, or where a mistake will end the reading anyway.
    template <class T>
    T get_or_empty(std::string_view path) const {
        return get<T>(path).value_or(T{});
    }
};

/// Notes any mistakes in `reading`. The result points into `json` and `key`.
Value read_value(Json& json, const Key& key, const Place& place, Reading& reading);

/// The word, in lower case, that an object's "type" holds. Throws InputError if there is none.
std::string read_type(Json& object, const std::vector<std::string>& types);

/// Throws the InputError that shows the value and says what the key takes.
[[noreturn]] void refuse_form(const Json& json, const Key& key);

}  // namespace gemsem
