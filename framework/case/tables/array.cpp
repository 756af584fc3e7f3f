#include "case/tables/array.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "case/limits.hpp"

namespace gemsem {
namespace {

/// Whether the array looks like [t, values] and not like rows of (t, value).
bool lies_on_its_side(const Array& array, const TableRequest& request, std::size_t wanted) {
    constexpr std::size_t most_columns = 8;  // of a table without headings
    if (!array.headings.empty() || array.columns <= array.rows) return false;
    if (array.columns > most_columns) return array.rows <= most_columns;
    // Two rows of three may be two points with their radii.
    return request.chosen.empty() && array.rows == wanted && (wanted == 1 || array.columns > 3);
}

}  // namespace

Array transposed(const Array& array) {
    Array turned{.rows = array.columns, .columns = array.rows, .sample_rate = array.sample_rate};
    turned.values.reserve(array.values.size());
    for (std::size_t column = 0; column < array.columns; ++column) {
        for (std::size_t row = 0; row < array.rows; ++row) turned.values.push_back(array(row, column));
    }
    return turned;
}

void check_array_size(double rows, double columns) {
    if (rows * columns == 0) throw InputError("it holds no numbers");
    if (std::max(rows, columns) > limits::samples || rows * columns > limits::array_values) {
        throw InputError(fmt::format("its {} by {} values are over the limit of {} samples and {} values in all", rows,
                                     columns, limits::samples, limits::array_values));
    }
}

DataTable table_from_array(const Array& array, const TableRequest& request) {
    const std::optional<double> rate = request.sample_rate ? request.sample_rate : array.sample_rate;
    // A sample rate that is merely saved beside a column of times yields to it.
    const bool has_times = request.chosen.size() == 2 || std::ranges::count(array.headings, "t", &Heading::name) > 0;
    const bool has_clock = request.is_signal() && (request.sample_rate || (rate && !has_times));
    const std::vector<std::string> wanted = request.wanted(has_clock);
    const bool flat_signal = request.is_signal() && array.rows == 1 && array.columns > 1 && array.headings.empty();
    if (flat_signal || lies_on_its_side(array, request, wanted.size())) {
        return table_from_array(transposed(array), request);
    }

    std::vector<Heading> headings = array.headings;
    headings.resize(array.columns);
    const std::vector<std::size_t> positions = choose_columns(headings, request, has_clock);
    DataTable table{.lines = std::vector<int>(array.rows)};
    std::iota(table.lines.begin(), table.lines.end(), 1);
    if (has_clock) table.columns.push_back(SampleClock{0, *rate}.times(array.rows));
    for (std::size_t c = 0; c < positions.size(); ++c) {
        Column& column = table.columns.emplace_back(Column{headings[positions[c]]});
        for (std::size_t row = 0; row < array.rows; ++row) {
            column.values.push_back(array(row, positions[c]));
            if (std::isfinite(column.values.back())) continue;
            throw InputError(fmt::format("{} is {} in row {}, counted from 1; give a finite number", wanted[c],
                                         column.values.back(), row + 1));
        }
    }
    return table;
}

}  // namespace gemsem
