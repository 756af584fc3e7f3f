#include "case/text/words.hpp"

#include <algorithm>
#include <numeric>

namespace gemsem {
namespace {

/// Levenshtein's distance, in which a swap of neighbours counts once.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        const std::vector<std::size_t> two_above = above;
        above = row;
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return row.back();
}

bool is_part(std::string_view part, std::string_view whole) {
    return part.size() >= 4 && whole.find(part) != npos;
}

}  // namespace

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    }
    return lower;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blank = " \t\n\r";
    const auto first = text.find_first_not_of(blank);
    return first == npos ? "" : text.substr(first, text.find_last_not_of(blank) - first + 1);
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (auto at = text.find(from); at != npos; at = text.find(from)) {
        result.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return result.append(text);
}

std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view head = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), head.size() + 1));
    return head;
}

std::vector<std::string> split_words(std::string_view text) {
    std::vector<std::string> words;
    while (!text.empty()) {
        if (const std::string_view word = take_until(text, ' '); !word.empty()) words.emplace_back(word);
    }
    return words;
}

std::string plain_signs(std::string_view text) {
    std::string plain(text);
    if (std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; })) return plain;
    for (const char* minus : {"\u2212", "\u2013", "\u2010", "\u2011"}) plain = replaced(plain, minus, "-");
    for (const char* space : {"\u00a0", "\u2009", "\u202f", "\u200b", "\ufeff"}) plain = replaced(plain, space, " ");
    return plain;
}

std::string printable(std::string_view text) {
    std::string shown(text);
    const auto is_control = [](unsigned char c) { return c < ' ' || c == 0x7f; };
    std::replace_if(shown.begin(), shown.end(), is_control, ' ');
    return shown;
}

std::string excerpt(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 80);
    while (length < text.size() && (text[length] & 0xc0) == 0x80) ++length;  // ends on a whole character
    return printable(text.substr(0, length)) + (length < text.size() ? "..." : "");
}

std::string listed(const std::vector<std::string>& words, std::string_view conjunction) {
    std::string text;
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (i + 1 == words.size() && i > 0) {
            text.append(" ").append(conjunction).append(" ");
        } else if (i > 0) {
            text += ", ";
        }
        text += words[i];
    }
    return text;
}

bool same_key(std::string_view a, std::string_view b) {
    return a.size() == b.size() && (a == b || replaced(a, "center", "centre") == replaced(b, "center", "centre"));
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
    const std::string typed = lower_case(word.substr(0, 64));
    const std::string* nearest = nullptr;
    std::size_t least = 0;
    for (const std::string& candidate : known) {
        const std::string lower = lower_case(std::string_view(candidate).substr(0, 64));
        const std::size_t distance = edit_distance(typed, lower);
        const bool near =
            3 * distance <= std::max(typed.size(), lower.size()) || is_part(typed, lower) || is_part(lower, typed);
        if (near && (nearest == nullptr || distance < least)) {
            nearest = &candidate;
            least = distance;
        }
    }
    return nearest == nullptr ? "" : "did you mean '" + excerpt(*nearest) + "'? ";
}

}  // namespace gemsem
