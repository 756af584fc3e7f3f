#include "case/tables/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <tuple>
#include <utility>

#include "case/text/json.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

std::string_view unquoted(std::string_view cell) {
    cell = trimmed(cell);
    const bool quoted = cell.size() >= 2 && cell.front() == '"' && cell.back() == '"';
    return quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

bool is_comment(std::string_view line, char separator) {
    return line.starts_with('#') && !is_error_value(take_until(line, separator));
}

}  // namespace

std::size_t Row::count_numbers() const {
    return std::ranges::count_if(cells, [](std::string_view text) { return to_number(text).has_value(); });
}

/// A cell in quotes may hold separators and line breaks, and "" for a quote (RFC 4180). Any other quote is a letter.
std::size_t RowReader::end_of_cell(std::size_t start) const {
    const auto ends_cell = [&](std::size_t at) {
        return at == rest_.size() || rest_[at] == '\n' || separates(rest_[at]);
    };
    const auto skip_spaces = [&](std::size_t at) {
        while (!ends_cell(at) && rest_[at] == ' ') ++at;
        return at;
    };
    std::size_t at = skip_spaces(start);
    if (!ends_cell(at) && rest_[at] == '"') {
        std::size_t close = rest_.find('"', at + 1);
        while (close != npos && rest_.substr(close).starts_with(R"("")")) close = rest_.find('"', close + 2);
        if (close != npos && ends_cell(skip_spaces(close + 1))) return skip_spaces(close + 1);
    }
    while (!ends_cell(at)) ++at;
    return at;
}

void RowReader::take_cells(Row& row) {
    Cells& cells = row.cells;
    std::size_t start = 0;
    row.written = 0;
    for (bool last = false; !last;) {
        const std::size_t end = end_of_cell(start);
        const std::string_view cell = rest_.substr(start, end - start);
        if (separator_ != ' ' || !cell.empty()) cells.push_back(unquoted(cell));
        ++row.written;
        line_ += static_cast<int>(std::ranges::count(cell, '\n'));
        last = end == rest_.size() || rest_[end] == '\n';
        start = end + 1;
    }
    rest_.remove_prefix(std::min(start, rest_.size()));
    if (separator_ == ' ' && !cells.empty()) row.written = cells.size();
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

bool RowReader::next(Row& row) {
    row.cells.clear();
    row.empty_above = 0;
    while (!rest_.empty()) {
        row.line = ++line_;
        if (is_comment(trimmed(rest_.substr(0, rest_.find('\n'))), separator_)) {
            comment_ = trimmed(take_until(rest_, '\n')).substr(1);
            row.empty_above = 0;
            continue;
        }
        take_cells(row);
        if (!row.cells.empty()) break;
        ++row.empty_above;
        if (row.written > 1) last_empty_row_ = row;
    }
    return !row.cells.empty();
}

Cells RowReader::comment() const {
    Row row;
    RowReader(comment_, separator_).next(row);
    return row.cells;
}

std::optional<int> stray_empty_line(std::span<const int> lines, int empty_above) {
    const auto gap_above = [&](std::size_t row) { return row == 0 ? empty_above : lines[row] - lines[row - 1] - 1; };
    if (lines.size() < 2) return std::nullopt;
    // The spacing need not stand above a row that opens the file.
    const bool opens_file = lines.front() == empty_above + 1;
    int spacing = gap_above(1);
    for (std::size_t row = opens_file ? 1 : 0; row < lines.size(); ++row) spacing = std::min(spacing, gap_above(row));
    for (std::size_t row = 0; row < lines.size(); ++row) {
        if (gap_above(row) > spacing) return lines[row] - 1;
    }
    return std::nullopt;
}

std::optional<char> find_separator(std::string_view text, std::size_t width) {
    // A sample is enough, but it must hold a whole row of a wide matrix.
    constexpr std::size_t sample_bytes = 1 << 16;
    const std::string_view sample = text.substr(0, text.find('\n', sample_bytes));
    std::optional<char> best;
    std::tuple<int, int, std::ptrdiff_t> best_score;
    for (const char separator : {';', '\t', '|', ',', ' '}) {
        int rows = 0;
        int like_the_last = 0;
        std::size_t last_size = 0;
        std::ptrdiff_t others = 0;
        Row row;
        for (RowReader reader(sample, separator); reader.next(row);) {
            const std::size_t numbers = row.count_numbers();
            if (numbers < width) continue;
            ++rows;
            like_the_last += std::exchange(last_size, row.cells.size()) == row.cells.size() ? 1 : 0;
            others += static_cast<std::ptrdiff_t>(row.cells.size() - numbers);
        }
        if (std::tuple(rows, like_the_last, -others) > best_score) {
            best_score = {rows, like_the_last, -others};
            best = separator;
        }
    }
    return best;
}

std::optional<double> to_number(std::string_view cell) {
    if (cell.ends_with(',')) return std::nullopt;
    if (cell.starts_with('+') && !cell.starts_with("+-")) cell.remove_prefix(1);
    std::string text(cell);
    for (char& c : text) {
        if (c == ',') c = '.';
        if (c == 'D' || c == 'd') c = 'e';
    }
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (text.empty() || end != text.data() + text.size()) return std::nullopt;
    if (error == std::errc::result_out_of_range) return lower_case(text).find("e-") == npos ? HUGE_VAL : 0;
    return value;
}

bool is_error_value(std::string_view cell) {
    return cell.starts_with('#') && cell.find(' ') == npos &&
           (cell.ends_with('!') || cell.ends_with('?') || cell == "#NV" || cell.find('/') <= 3);
}

bool is_failed_number(std::string_view cell) {
    const std::string word = lower_case(cell);
    for (std::string_view marks = "n/a na null none - -- ?"; !marks.empty();) {
        if (take_until(marks, ' ') == word) return true;
    }
    // East Asian keyboards have signs and digits of their own, from U+FF0B to U+FF19.
    const bool full_width = cell >= "\uff0b" && cell < "\uff1a";
    const std::size_t digit = cell.find_first_not_of("+-.");
    return full_width || is_error_value(cell) || (digit != npos && is_digit(cell[digit]));
}

double NumberReader::read(const Row& row, std::size_t at, std::string_view name) {
    const std::string_view cell = row.cell(at);
    const std::optional<double> value = to_number(cell);
    if (!value || !std::isfinite(*value)) {
        throw SyntaxError(row.line, fmt::format("{} is {}; give a finite number such as -1.5e3, or remove the row",
                                                name, cell.empty() ? "missing" : fmt::format("'{}'", excerpt(cell))));
    }
    has_point_ = has_point_ || cell.find('.') != npos;
    if (const std::size_t comma = cell.find(','); comma != npos) {
        const std::string_view whole = cell.substr(0, comma).substr(cell.find_first_not_of("+-"));
        const bool could_group = cell.size() - comma == 4 && !whole.empty() && whole.size() <= 3 && whole[0] != '0';
        surely_decimal_ = surely_decimal_ || !could_group;
        if (example_line_ == 0) {
            example_ = cell;
            example_line_ = row.line;
        }
    }
    return *value;
}

void NumberReader::check_decimal_marks(char separator) const {
    if (example_line_ == 0 || (!has_point_ && (surely_decimal_ || separator == ';'))) return;
    throw SyntaxError(example_line_, fmt::format("the comma in '{}' may be a decimal mark or may group thousands; save "
                                                 "all numbers with a decimal point and no grouping",
                                                 excerpt(example_)));
}

}  // namespace gemsem
