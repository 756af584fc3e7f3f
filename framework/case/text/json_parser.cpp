// Turns JSON as people write it into strict JSON on the same lines, which nlohmann's parser then reads.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "case/limits.hpp"
#include "case/text/json.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

int count_breaks(std::string_view text) {
    return static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

std::size_t string_length(std::string_view text) {
    std::size_t end = 1;
    while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
    return std::min(end + 1, text.size());
}

std::string without_comments(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        std::size_t length = 0;
        if (text.front() == '"') {
            length = string_length(text);
            result += replaced(text.substr(0, length), "\t", "\\t");
        } else if (text.starts_with("//")) {
            length = text.find('\n');
        } else if (text.starts_with("/*")) {
            length = text.find("*/", 2);
            if (length == npos) {
                throw SyntaxError(1 + count_breaks(result), "this comment never ends; close it with */");
            }
            length += 2;
            result.append(" ").append(count_breaks(text.substr(0, length)), '\n');
        } else {
            length = text.find_first_of("\"/", 1);
            result += plain_signs(text.substr(0, length));
        }
        text.remove_prefix(std::min(length, text.size()));
    }
    return result;
}

void blank_trailing_commas(std::string& text) {
    std::size_t comma = npos;  // the last token, if that was a comma after a value
    char previous = '[';
    for (std::size_t at = text.find_first_not_of(" \t\n"); at != npos; at = text.find_first_not_of(" \t\n", at + 1)) {
        const char c = text[at];
        if ((c == ']' || c == '}') && comma != npos) text[comma] = ' ';
        comma = c == ',' && previous != '[' && previous != '{' && previous != ',' ? at : npos;
        if (c == '"') at += string_length(std::string_view(text).substr(at)) - 1;
        previous = c;
    }
}

/// Tells how far the parser has read, which its events do not.
struct Cursor {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = char;

    struct Progress {
        int line = 1;
        int token_line = 1;  ///< of the last character that was not blank
    };

    const char* at;
    Progress* progress;

    char operator*() const { return *at; }
    bool operator==(const Cursor& other) const { return at == other.at; }
    Cursor& operator++() {
        if (*at == '\n') ++progress->line;
        if (*at != '\n' && *at != ' ' && *at != '\t') progress->token_line = progress->line;
        ++at;
        return *this;
    }
};

std::string_view syntax_remedy(std::string_view line, std::string_view cause) {
    const auto has = [](std::string_view text, std::string_view part) { return text.find(part) != npos; };
    if (has(line, "\u201c") || has(line, "\u201d") || has(line, "'")) return "use straight double quotes";
    if (has(cause, "end of input") && !has(cause, "; expected end")) return "close every bracket that is opened";
    if (has(cause, "backslash") || has(cause, "\\u'")) return "write / in a path, and \\\\ for a backslash";
    if (has(cause, "invalid string")) return "close the text with \" on the same line";
    if (has(cause, "overflow")) return "give a smaller number";
    if (trimmed(line).starts_with('#')) return "start a comment with //";
    if (has(cause, "invalid")) return "put keys, words and formulas in double quotes, and write numbers as 0.5";
    return "look for a missing or extra comma or bracket, here or on the line before; a decimal mark is a point";
}

/// Receives the parser's events.
class TreeBuilder {
public:
    explicit TreeBuilder(std::string_view text) : text_(text) {}

    Json parse() {
        nlohmann::json::sax_parse(Cursor{text_.data(), &progress_}, Cursor{text_.data() + text_.size(), &progress_},
                                  this);
        return std::move(root_);
    }

    bool null() { return add({}); }
    bool boolean(bool value) { return add(Json::of_flag(value)); }
    bool number_integer(std::int64_t value) { return add(Json::of_number(static_cast<double>(value))); }
    bool number_unsigned(std::uint64_t value) { return add(Json::of_number(static_cast<double>(value))); }
    bool number_float(double value, const std::string& /*text*/) { return add(Json::of_number(value + 0.0)); }
    bool string(const std::string& value) { return add(Json::of_text(value)); }
    static bool binary(const nlohmann::json::binary_t& /*value*/) { return false; }
    bool start_object(std::size_t /*size*/) { return add(Json::empty_object()); }
    bool start_array(std::size_t /*size*/) { return add(Json::empty_list()); }
    bool end_object() { return end_array(); }
    bool end_array() {
        open_.pop_back();
        return true;
    }
    bool key(const std::string& name) {
        key_ = name;
        return true;
    }

    [[noreturn]] bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const std::exception& error) {
        std::string_view cause = error.what();
        cause = cause.substr(0, cause.find("; last read"));
        const auto dash = cause.find(" - ");
        cause.remove_prefix(dash == npos ? cause.find("] ") + 2 : dash + 3);
        std::string_view rest = text_;
        std::string_view line;
        for (int i = 0; i < progress_.token_line; ++i) line = take_until(rest, '\n');
        refuse(fmt::format("this is not valid JSON ({}) in `{}`; {}", excerpt(cause), excerpt(trimmed(line)),
                           syntax_remedy(line, cause)));
    }

private:
    [[noreturn]] void refuse(const std::string& message) const { throw SyntaxError(progress_.token_line, message); }

    bool add(Json value) {
        if (++count_ > limits::list_length) {
            refuse(
                fmt::format("the file is over the limit of {} values; use ranges or CSV files", limits::list_length));
        }
        value.line = progress_.token_line;
        if (!open_.empty() && open_.back()->is_object()) value.key = key_;
        Json& added = open_.empty() ? root_ = std::move(value) : open_.back()->items.emplace_back(std::move(value));
        if (added.is_list() || added.is_object()) open_.push_back(&added);
        if (open_.size() > limits::nesting) {
            refuse(fmt::format("brackets are nested over the limit of {} levels", limits::nesting));
        }
        return true;
    }

    std::string_view text_;
    Cursor::Progress progress_;
    Json root_;
    std::vector<Json*> open_;
    std::string key_;
    std::size_t count_ = 0;
};

}  // namespace

Json parse_json(std::string_view text) {
    std::string strict = without_comments(text);
    blank_trailing_commas(strict);
    if (trimmed(strict).empty()) throw SyntaxError(1, "the file is empty; a case is a JSON object, {...}");
    return TreeBuilder(strict).parse();
}

}  // namespace gemsem
