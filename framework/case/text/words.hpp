// Small operations on text. None depends on the locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gemsem {

inline constexpr std::size_t npos = std::string_view::npos;

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
/// The underscore counts as a letter.
constexpr bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);
/// Removes the text up to and with the first separator, and returns it without.
std::string_view take_until(std::string_view& text, char separator);
std::vector<std::string> split_words(std::string_view text);

/// With the minus signs and spaces of word processors turned into those of ASCII.
std::string plain_signs(std::string_view text);

/// With spaces for its control characters.
std::string printable(std::string_view text);
/// Short and printable: a user's text as a message may show it.
std::string excerpt(std::string_view text);
/// "a, b or c"
std::string listed(const std::vector<std::string>& words, std::string_view conjunction = "or");

/// Whether two keys are equal, apart from "center" for "centre".
bool same_key(std::string_view a, std::string_view b);
/// "did you mean 'radius'? " if a known word is near, and otherwise nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace gemsem
