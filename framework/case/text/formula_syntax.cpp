#include "case/text/formula_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "case/limits.hpp"
#include "case/text/words.hpp"
#include "gemsem/errors.hpp"

namespace gemsem {
namespace {

std::string in_ascii(std::string_view typed) {
    constexpr std::array<std::array<std::string_view, 2>, 11> spellings{{{"**", "^"},
                                                                         {"\u03c0", " pi "},
                                                                         {"\u00d7", "*"},
                                                                         {"\u00b7", "*"},
                                                                         {"\u22c5", "*"},
                                                                         {"\u00b2", "^2 "},
                                                                         {"\u00b3", "^3 "},
                                                                         {"\u2264", "<="},
                                                                         {"\u2265", ">="},
                                                                         {"\t", " "},
                                                                         {"\n", " "}}};
    std::string text = plain_signs(typed);
    for (const auto& [from, to] : spellings) text = replaced(text, from, to);
    return text;
}

std::size_t name_length(std::string_view text) {
    return std::find_if_not(text.begin(), text.end(), [](char c) { return is_letter(c) || is_digit(c); }) -
           text.begin();
}

std::size_t number_length(std::string_view text) {
    const std::size_t mantissa = std::min(text.find_first_not_of("0123456789."), text.size());
    if (mantissa == text.size() || (text[mantissa] != 'e' && text[mantissa] != 'E')) return mantissa;
    std::size_t end = mantissa + 1;
    if (end < text.size() && (text[end] == '+' || text[end] == '-')) ++end;
    if (end == text.size() || !is_digit(text[end])) return mantissa;
    return std::min(text.find_first_not_of("0123456789", end), text.size());
}

class Scanner {
public:
    explicit Scanner(std::string_view typed) : typed_(typed) {}

    FormulaSource scan() {
        const std::string text = in_ascii(typed_);
        for (rest_ = trimmed(text); !rest_.empty();) {
            const char c = rest_.front();
            if (is_letter(c) || is_digit(c) || c == '.') {
                operand();
            } else {
                punctuation(c);
            }
        }
        if (source_.text.empty()) refuse("is empty; give a number or a formula");
        if (!calls_.empty()) refuse("opens a bracket that it does not close");
        return std::move(source_);
    }

private:
    [[noreturn]] void refuse(std::string_view fault) const {
        throw InputError(fmt::format("the formula \"{}\" {}", excerpt(typed_), fault));
    }

    std::string take(std::size_t length) {
        std::string token(rest_.substr(0, length));
        source_.text += token;
        rest_ = trimmed(rest_.substr(length));
        return token;
    }

    void start_operand() const {
        if (after_operand_) {
            refuse(fmt::format("lacks an operator before '{}'; write products as 2*x, and no units", excerpt(rest_)));
        }
    }

    void operand() {
        start_operand();
        after_operand_ = true;
        if (!is_letter(rest_.front())) {
            take(number_length(rest_));
            return;
        }
        std::string name = take(name_length(rest_));
        const bool call = rest_.starts_with('(');
        (call ? source_.functions : source_.names).insert(std::move(name));
        if (call) open_bracket(true);
    }

    void open_bracket(bool call) {
        calls_.push_back(call);
        after_operand_ = false;
        take(1);
    }

    void punctuation(char c) {
        if (c == '(') {
            start_operand();
            open_bracket(false);
            return;
        }
        after_operand_ = c == ')';
        for (const std::string_view pair : {"<=", ">=", "==", "!=", "&&", "||"}) {
            if (!rest_.starts_with(pair)) continue;
            take(2);
            return;
        }
        if (c == ',' && (calls_.empty() || !calls_.back())) refuse("has a stray comma; a decimal mark is a point: 1.5");
        if (c == '=') refuse("has '=', which would assign; give only the right-hand side, or compare with ==");
        if (c == ')' && calls_.empty()) refuse("closes a bracket that it did not open");
        if (c == ')') calls_.pop_back();
        if (rest_.starts_with("\u00b0")) refuse("is in degrees; angles are in radians, so write *pi/180 for the sign");
        if (std::string_view("+-*/^),<>?:").find(c) == npos) {
            refuse(
                fmt::format("cannot be read from '{}'; use + - * / ^, comparisons and round brackets", excerpt(rest_)));
        }
        take(1);
    }

    std::string_view typed_;
    std::string_view rest_;
    FormulaSource source_;
    std::vector<bool> calls_;  ///< for each open bracket, whether it is a function's
    bool after_operand_ = false;
};

}  // namespace

FormulaSource scan_formula(std::string_view typed) {
    if (typed.size() > limits::formula_length) {
        throw InputError(fmt::format("the formula is over the limit of {} characters; give samples in a file instead",
                                     limits::formula_length));
    }
    return Scanner(typed).scan();
}

bool is_identifier(std::string_view name) {
    return !name.empty() && name.size() <= 64 && is_letter(name.front()) && name_length(name) == name.size();
}

}  // namespace gemsem
