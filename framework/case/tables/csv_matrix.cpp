// A matrix of numbers in text, perhaps with its coordinates along the top and down the left side.
#include <fmt/format.h>

#include <algorithm>

#include "case/limits.hpp"
#include "case/tables/csv.hpp"
#include "case/tables/rows.hpp"
#include "case/text/json.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

/// Numbers after a corner that is none. With spaces between the columns, an empty corner leaves the row a cell short.
bool is_top_border(const Row& row, const Row& below) {
    const std::size_t numbers = row.count_numbers();
    if (numbers + 1 != below.cells.size()) return false;
    const std::string_view corner = row.cells.front();
    const bool is_slip = is_failed_number(corner) || corner.find_first_of("0123456789") != npos;
    return row.cells.size() == numbers || (row.cells.size() == numbers + 1 && !to_number(corner) && !is_slip);
}

/// A matrix without coordinates is stretched over its extent, so a row or column that is lost moves all the others.
void doubt_size(Array& matrix, std::span<const int> lines, const Row& first, const Row& empty_row) {
    if (first.written > first.cells.size()) {
        matrix.doubts.push_back(
            fmt::format("has a separator at the end of line {}, and was read as {} columns. If a last "
                        "column is missing, the others are misplaced; if not, remove those separators",
                        first.line, matrix.columns));
    }
    // Titles often have an empty line below them.
    std::optional<int> line =
        lines.size() > 2 ? stray_empty_line(lines.subspan(1), lines[1] - lines[0] - 1) : std::nullopt;
    if (empty_row.written >= matrix.columns) line = empty_row.line;
    if (!line) return;
    matrix.doubts.push_back(fmt::format(
        "has no values on line {}. If a row is missing there, the others are misplaced; if not, remove the line",
        *line));
}

Array read_matrix(RowReader reader) {
    Array matrix;
    Row row;
    // Titles and headings have few numbers, if any.
    while (reader.next(row) && (row.count_numbers() < 2 || 3 * row.count_numbers() < 2 * row.cells.size())) {
        matrix.headings.clear();
        for (const std::string_view cell : row.cells) matrix.headings.push_back(parse_heading(cell));
    }
    if (row.cells.empty()) throw SyntaxError(std::max(reader.line(), 1), "no row of numbers was found");

    NumberReader numbers;
    Row below;
    const bool bordered = RowReader(reader).next(below) && is_top_border(row, below);
    if (bordered) {
        for (std::size_t at = row.cells.size() - row.count_numbers(); at < row.cells.size(); ++at) {
            matrix.x.push_back(numbers.read(row, at, "x"));
        }
        if (!std::ranges::is_sorted(matrix.x) && !std::ranges::is_sorted(matrix.x, std::greater<>())) {
            throw SyntaxError(row.line,
                              "this row lacks its first number, but it does not rise or fall as a row of x would");
        }
        reader.next(row);
    }
    const std::size_t width = row.cells.size();
    if (bordered || matrix.headings.size() != width) matrix.headings.clear();
    matrix.columns = bordered ? width - 1 : width;
    const Row first = row;
    std::vector<int> lines;
    do {
        lines.push_back(row.line);
        if (row.cells.size() != width) {
            throw SyntaxError(row.line, fmt::format("this row has {} values, but the matrix has {} columns",
                                                    row.cells.size(), width));
        }
        if (++matrix.rows * matrix.columns > limits::samples) {
            throw SyntaxError(row.line, fmt::format("over the limit of {} samples", limits::samples));
        }
        if (bordered) matrix.y.push_back(numbers.read(row, 0, "y"));
        for (std::size_t at = width - matrix.columns; at < width; ++at) {
            matrix.values.push_back(numbers.read(row, at, "a value"));
        }
    } while (reader.next(row));
    numbers.check_decimal_marks(reader.separator());
    if (!bordered) doubt_size(matrix, lines, first, reader.last_empty_row());
    return matrix;
}

}  // namespace

Array parse_csv_matrix(std::string_view text) {
    const std::string plain = plain_signs(text);
    return read_matrix({plain, find_separator(plain, 2).value_or(',')});
}

}  // namespace gemsem
