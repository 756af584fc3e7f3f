// The rows and cells of a text table, as spreadsheets, scripts and instruments save them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gemsem {

using Cells = std::vector<std::string_view>;

struct Row {
    Cells cells;  ///< without their quotes, and without the empty ones at the end
    int line = 0;
    std::size_t written = 0;  ///< the number of cells, with the empty ones at the end
    int empty_above = 0;      ///< the lines just above it that hold nothing, or only separators

    std::string_view cell(std::size_t at) const { return at < cells.size() ? cells[at] : ""; }
    std::size_t count_numbers() const;
};

/// Goes through the rows that are neither empty nor comments. A copy looks ahead.
class RowReader {
public:
    /// A space as the separator stands for any run of blanks.
    RowReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

    /// False at the end of the text.
    bool next(Row& row);

    char separator() const { return separator_; }
    int line() const { return line_; }
    /// The last line so far with several cells that are all empty. Its number is 0 if there is none.
    const Row& last_empty_row() const { return last_empty_row_; }
    /// The last comment so far, as cells.
    Cells comment() const;

private:
    bool separates(char c) const { return c == separator_ || (separator_ == ' ' && c == '\t'); }
    std::size_t end_of_cell(std::size_t start) const;
    void take_cells(Row& row);

    std::string_view rest_;
    char separator_;
    int line_ = 0;
    std::string_view comment_;
    Row last_empty_row_;
};

/// Where rows count by their order, an empty line may be a missing one; but even spacing is only a layout. Returns a
/// line that breaks the spacing of the rows on `lines`, the first of which has `empty_above` empty lines above it.
std::optional<int> stray_empty_line(std::span<const int> lines, int empty_above);

/// The one that yields the most rows of `width` numbers at the start of the text, the most of one
/// length, and the least else in them.
std::optional<char> find_separator(std::string_view text, std::size_t width);

/// With either decimal mark, and Fortran's D for the exponent. It may be infinite or NaN.
std::optional<double> to_number(std::string_view cell);

/// Whether a cell that is no number was meant as one: it starts with a digit, or is a mark such as n/a or #DIV/0!.
bool is_failed_number(std::string_view cell);
/// As a spreadsheet saves it, in any language: #DIV/0!, #NAME?, #N/A.
bool is_error_value(std::string_view cell);

/// Reads the numbers of one table, and makes sure that a comma in them is a decimal mark and does not group thousands.
class NumberReader {
public:
    /// Throws SyntaxError, which calls the cell `name`, unless it is a finite number.
    double read(const Row& row, std::size_t at, std::string_view name);
    /// After the last number. Throws SyntaxError.
    void check_decimal_marks(char separator) const;

private:
    std::string_view example_;
    int example_line_ = 0;
    bool has_point_ = false;
    bool surely_decimal_ = false;
};

}  // namespace gemsem
