// Columns of numbers from a data file, whatever its format.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "case/tables/units.hpp"
#include "gemsem/errors.hpp"

namespace gemsem {

/// A column's number, counted from 1, or its name.
using ColumnChoice = std::variant<std::size_t, std::string>;

/// What a key of the case wants of a file.
struct TableRequest {
    std::vector<std::string> names;    ///< of the columns: x and y, or t and value
    std::string quantity;              ///< another heading that "value" may have, such as "pressure"
    std::vector<ColumnChoice> chosen;  ///< by the key `columns`
    std::optional<double> sample_rate;
    std::string variable;

    bool is_signal() const { return names.size() == 2 && names.front() == "t"; }
    /// The names of the columns to read. A signal whose times come from a clock has only its values there.
    std::vector<std::string> wanted(bool has_clock) const;
};

struct Column {
    Heading heading;
    std::vector<double> values;  ///< all finite
};

struct DataTable {
    std::vector<Column> columns;      ///< one for each of TableRequest::names, with at least one row
    std::vector<int> lines;           ///< of each row in a text file; in a binary one, the rows' numbers from 1
    std::vector<std::string> doubts;  ///< to be warned of; each continues a sentence that starts with the file's name
};

/// The times of evenly spaced samples.
struct SampleClock {
    double start = 0;
    double rate = 1;

    Column times(std::size_t count) const;
};

/// Nothing says which of a file's columns to take.
class AmbiguousColumns : public InputError {
public:
    AmbiguousColumns(const std::string& message, bool has_words) : InputError(message), headed(has_words) {}

    bool headed;  ///< whether words stand above them
};

/// How many of the wanted columns these headings name.
std::size_t count_named(std::span<const Heading> headings, const TableRequest& request, bool has_clock);

/// Where each wanted column stands. A file without headings has an empty one for each column. Throws InputError.
std::vector<std::size_t> choose_columns(std::span<const Heading> headings, const TableRequest& request, bool has_clock);

/// Turns the points of an aerofoil in Lednicer's format into one list around it. Any other points stay as they are.
void join_aerofoil_surfaces(DataTable& points);

/// For a message: "1 'Time (s)', 2 'CH1' and 3 'CH2'". Empty if there are no headings.
std::string list_columns(std::span<const Heading> headings);

}  // namespace gemsem
