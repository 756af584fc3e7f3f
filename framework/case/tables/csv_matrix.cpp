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
    do {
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
    return matrix;
}

}  // namespace

Array parse_csv_matrix(std::string_view text) {
    const std::string plain = plain_signs(text);
    return read_matrix({plain, find_separator(plain, 2).value_or(',')});
}

}  // namespace gemsem
