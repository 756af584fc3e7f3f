#include "case/text/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "case/limits.hpp"
#include "case/text/json.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

using Cells = std::vector<std::string_view>;

std::string_view unquoted(std::string_view cell) {
    cell = trimmed(cell);
    return cell.size() >= 2 && cell.front() == '"' && cell.back() == '"' ? trimmed(cell.substr(1, cell.size() - 2))
                                                                         : cell;
}

/// As a spreadsheet saves it, in any language: #DIV/0!, #NAME?, #N/A.
bool is_error_value(std::string_view cell) {
    return cell.starts_with('#') && cell.find(' ') == npos &&
           (cell.ends_with('!') || cell.ends_with('?') || cell == "#NV" || cell.find('/') <= 3);
}

bool is_comment(std::string_view line, char separator) {
    line = trimmed(line);
    return line.starts_with('#') && !is_error_value(take_until(line, separator));
}

/// Empty cells at the end are dropped, so an empty row or a comment has none. A space stands for any run of blanks.
Cells split_cells(std::string_view line, char separator) {
    Cells cells;
    if (is_comment(line, separator)) return cells;
    bool quoted = false;
    for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
        const bool last = at == line.size();
        if (!last && line[at] == '"') quoted = !quoted;
        if (!last && (quoted || (line[at] != separator && (separator != ' ' || line[at] != '\t')))) continue;
        if (separator != ' ' || at > start) cells.push_back(unquoted(line.substr(start, at - start)));
        start = at + 1;
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return cells;
}

/// With either decimal mark, and Fortran's D for the exponent. It may be infinite or NaN.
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

std::size_t count_numbers(const Cells& cells) {
    return std::count_if(cells.begin(), cells.end(), [](std::string_view cell) { return to_number(cell).has_value(); });
}

/// The one that yields the most rows of numbers at the start of the file, with the least else in them.
char find_separator(std::string_view text, std::size_t width) {
    char best = ',';
    std::pair<int, std::ptrdiff_t> best_score;
    for (const char separator : {';', '\t', '|', ',', ' '}) {
        int rows = 0;
        std::ptrdiff_t others = 0;
        for (std::string_view rest = text.substr(0, 1 << 16); !rest.empty();) {
            const Cells cells = split_cells(take_until(rest, '\n'), separator);
            const std::size_t numbers = count_numbers(cells);
            if (numbers < width) continue;
            ++rows;
            others += cells.size() - numbers;
        }
        if (std::pair(rows, -others) > best_score) {
            best_score = {rows, -others};
            best = separator;
        }
    }
    return best;
}

/// "Time (s)" is "t".
std::string column_name(std::string_view heading) {
    const std::string name = lower_case(trimmed(heading.substr(0, heading.find_first_of("([/"))));
    return name == "time" ? "t" : name;
}

/// A first row with a slip in it must not be dropped as if it were a heading.
bool looks_like_data(const Cells& cells, std::size_t width) {
    const std::string_view first = cells.front();
    if (is_error_value(first)) return true;
    const auto digit = first.find_first_not_of("+-.");
    const bool starts_as_number = digit != npos && is_digit(first[digit]);
    if (cells.size() != width) {
        return count_numbers(cells) == cells.size() || (starts_as_number && first.find(' ') == npos);
    }
    return starts_as_number || count_numbers(cells) > 0;
}

/// Makes sure that a comma is a decimal mark, and does not group thousands.
class DecimalMarks {
public:
    void see(std::string_view cell, int line) {
        const auto comma = cell.find(',');
        has_point_ = has_point_ || cell.find('.') != npos;
        if (comma == npos) return;
        const std::string_view whole = cell.substr(0, comma).substr(cell.find_first_not_of("+-"));
        const bool could_group = cell.size() - comma == 4 && !whole.empty() && whole.size() <= 3 && whole[0] != '0';
        surely_decimal_ = surely_decimal_ || !could_group;
        if (line_ != 0) return;
        example_ = cell;
        line_ = line;
    }

    void check(char separator) const {
        if (line_ == 0 || (!has_point_ && (surely_decimal_ || separator == ';'))) return;
        throw SyntaxError(line_, fmt::format("the comma in '{}' may be a decimal mark or may group thousands; save all "
                                             "numbers with a decimal point and no grouping",
                                             excerpt(example_)));
    }

private:
    std::string_view example_;
    int line_ = 0;
    bool has_point_ = false;
    bool surely_decimal_ = false;
};

class TableReader {
public:
    TableReader(std::string_view text, const std::vector<std::string>& names)
        : rest_(text), names_(names), separator_(find_separator(text, names.size())) {
        table_.columns.resize(names.size());
    }

    Table read() {
        find_first_row();
        do {
            add_row();
        } while (next_row());
        marks_.check(separator_);
        return std::move(table_);
    }

private:
    bool next_row() {
        while (!rest_.empty()) {
            ++line_;
            const std::string_view line = take_until(rest_, '\n');
            if (is_comment(line, separator_)) comment_ = trimmed(line).substr(1);
            cells_ = split_cells(line, separator_);
            if (!cells_.empty()) return true;
        }
        return false;
    }

    bool is_data() const { return count_numbers(cells_) >= names_.size(); }

    void find_first_row() {
        std::vector<Cells> above;
        int last_line = 0;
        while (above.size() < 1000 && next_row() && !is_data()) {
            above.push_back(cells_);
            last_line = line_;
        }
        if (!is_data()) refuse(fmt::format("no row of numbers was found; each row needs {}", listed(names_, "and")));
        width_ = cells_.size();
        choose_columns(above);
        if (above.empty() || !looks_like_data(above.back(), width_)) return;
        cells_ = above.back();
        line_ = last_line;
        add_row();
        refuse("this row is neither headings nor data; mend or remove it");
    }

    /// For each name, where it stands among the headings, or npos.
    std::vector<std::size_t> match(const Cells& headings) const {
        std::vector<std::size_t> positions(names_.size(), npos);
        for (std::size_t at = 0; at < headings.size(); ++at) {
            const auto name = std::find(names_.begin(), names_.end(), column_name(headings[at]));
            if (name == names_.end()) continue;
            std::size_t& position = positions[name - names_.begin()];
            if (position != npos) refuse(fmt::format("two columns are headed '{}'; remove one", *name));
            position = at;
        }
        return positions;
    }

    /// The headings are the line that names the most columns: a row of units may follow it, and NumPy makes it a
    /// comment.
    void choose_columns(std::vector<Cells> candidates) {
        if (Cells comment = split_cells(comment_, separator_); separator_ == ' ' || comment.size() == width_) {
            candidates.push_back(std::move(comment));
        }
        const auto count = [](const std::vector<std::size_t>& positions, std::size_t at) {
            return std::count(positions.begin(), positions.end(), at);
        };
        positions_.assign(names_.size(), npos);
        for (const Cells& headings : candidates) {
            if (headings.size() >= width_) {
                table_.headings.insert(table_.headings.end(), headings.begin(), headings.end());
            }
        }
        for (Cells& headings : candidates) {
            // Spaces also split a heading from its unit, and a title into words.
            if (separator_ == ' ') {
                std::erase_if(headings, [](std::string_view cell) { return column_name(cell).empty(); });
            }
            if (headings.size() < width_ || (separator_ == ' ' && headings.size() > width_)) continue;
            const std::vector<std::size_t> positions = match(headings);
            if (count(positions, npos) == 0) {
                positions_ = positions;
                width_ = headings.size();
                return;
            }
            if (headings.size() == width_ && count(positions, npos) < count(positions_, npos)) positions_ = positions;
        }
        if (width_ != names_.size()) {
            refuse(
                fmt::format("there are {} columns; give only {}, or head the columns with those names. Decimal "
                            "commas need semicolons between the columns",
                            width_, listed(names_, "and")));
        }
        for (std::size_t at = 0; at < width_; ++at) {
            if (count(positions_, at) == 0) *std::find(positions_.begin(), positions_.end(), npos) = at;
        }
    }

    void add_row() {
        if (table_.lines.size() == limits::samples) refuse(fmt::format("over the limit of {} rows", limits::samples));
        if (cells_.size() > width_) {
            refuse(fmt::format("this row has {} values, but the table has {} columns", cells_.size(), width_));
        }
        for (std::size_t c = 0; c < names_.size(); ++c) {
            const std::string_view cell = positions_[c] < cells_.size() ? cells_[positions_[c]] : "";
            const std::optional<double> value = to_number(cell);
            if (!value || !std::isfinite(*value)) {
                refuse(fmt::format("{} is {}; give a finite number such as -1.5e3, or remove the row", names_[c],
                                   cell.empty() ? "missing" : fmt::format("'{}'", excerpt(cell))));
            }
            marks_.see(cell, line_);
            table_.columns[c].push_back(*value);
        }
        table_.lines.push_back(line_);
    }

    [[noreturn]] void refuse(const std::string& message) const { throw SyntaxError(std::max(line_, 1), message); }

    std::string_view rest_;
    const std::vector<std::string>& names_;
    char separator_;
    int line_ = 0;
    Cells cells_;
    std::string_view comment_;
    std::size_t width_ = 0;
    std::vector<std::size_t> positions_;
    DecimalMarks marks_;
    Table table_;
};

}  // namespace

Table parse_csv(std::string_view text, const std::vector<std::string>& names) {
    const std::string plain = plain_signs(text);
    return TableReader(plain, names).read();
}

}  // namespace gemsem
