// JSON that remembers its lines, its order and its repeated keys, so that a mistake can be shown where it stands.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gemsem/errors.hpp"

namespace gemsem {

struct Json {
    enum class Type { null, flag, number, text, list, object };

    Type type = Type::null;
    int line = 0;
    double number = 0;  ///< 0 or 1 for a flag
    std::string text;
    std::string key;          ///< its name in the object that holds it
    std::vector<Json> items;  ///< of a list or an object

    static Json of_flag(bool value) { return {.type = Type::flag, .number = value ? 1.0 : 0.0}; }
    static Json of_number(double value) { return {.type = Type::number, .number = value}; }
    static Json of_text(std::string_view value) { return {.type = Type::text, .text = std::string(value)}; }
    static Json empty_list() { return {.type = Type::list}; }
    static Json empty_object() { return {.type = Type::object}; }

    bool is_number() const { return type == Type::number; }
    bool is_text() const { return type == Type::text; }
    bool is_list() const { return type == Type::list; }
    bool is_object() const { return type == Type::object; }

    /// Null if this is no object, or has no such member.
    const Json* find(std::string_view name) const;
    Json* find(std::string_view name);
    /// Adds or replaces a member.
    Json& set(std::string_view name, Json value);
    void erase(std::string_view name);
    /// Puts this and all within it on one line.
    void move_to_line(int new_line);
};

class SyntaxError : public InputError {
public:
    SyntaxError(int line, const std::string& message) : InputError(message), line_(line) {}
    int line() const { return line_; }

private:
    int line_;
};

/// Takes UTF-8, with comments and trailing commas. Throws SyntaxError.
Json parse_json(std::string_view text);

/// Indented, with short values on one line. Numbers are exact.
std::string format_json(const Json& json);
/// On one line.
std::string compact_json(const Json& json);

}  // namespace gemsem
