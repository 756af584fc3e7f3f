// A grid from a matrix of numbers, which has a row for each y and a column for each x.
#include <fmt/format.h>

#include <algorithm>

#include "case/limits.hpp"
#include "case/samples/samples.hpp"
#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

/// Reverses an axis that falls, and tells whether it did.
bool make_rising(std::vector<double>& axis, std::string_view name) {
    const bool falls = axis.front() > axis.back();
    if (falls) std::ranges::reverse(axis);
    const auto fails_to_rise = [](double a, double b) { return !(a < b) || !std::isfinite(b - a); };
    if (std::ranges::adjacent_find(axis, fails_to_rise) != axis.end()) {
        throw InputError(fmt::format("its coordinate {} must rise or fall throughout", name));
    }
    return falls;
}

/// Whether value(first), ..., value(count - 1) step evenly, to the few digits that coordinates may be saved with.
template <class Value>
bool steps_evenly(std::size_t first, std::size_t count, Value value) {
    const double step = (value(count - 1) - value(first)) / static_cast<double>(count - 1 - first);
    for (std::size_t n = first + 1; n < count; ++n) {
        if (!(std::abs(value(n) - value(n - 1) - step) < 0.02 * std::abs(step))) return false;
    }
    return true;
}

}  // namespace

bool may_hold_coordinates(const Array& matrix) {
    if (matrix.rows < 4 || matrix.columns < 4) return false;
    const auto row_is_even = [&](std::size_t row) {
        return steps_evenly(1, matrix.columns, [&](std::size_t i) { return matrix(row, i); });
    };
    const auto column_is_even = [&](std::size_t column) {
        return steps_evenly(1, matrix.rows, [&](std::size_t j) { return matrix(j, column); });
    };
    return (row_is_even(0) && !row_is_even(1)) || (column_is_even(0) && !column_is_even(1));
}

GridSamples grid_from_matrix(const Array& matrix) {
    if (matrix.rows < 2 || matrix.columns < 2 || matrix.values.size() > limits::samples) {
        throw InputError(fmt::format("the matrix has {} by {} values; give at least 2 by 2, and at most {} in all",
                                     matrix.rows, matrix.columns, limits::samples));
    }
    GEMSEM_ASSERT(matrix.x.size() == matrix.columns && matrix.y.size() == matrix.rows);
    GridSamples grid{matrix.x, matrix.y};
    const bool x_falls = make_rising(grid.x, "x");
    const bool y_falls = make_rising(grid.y, "y");
    grid.values.reserve(matrix.values.size());
    for (std::size_t j = 0; j < matrix.rows; ++j) {
        for (std::size_t i = 0; i < matrix.columns; ++i) {
            grid.values.push_back(matrix(y_falls ? matrix.rows - 1 - j : j, x_falls ? matrix.columns - 1 - i : i));
            if (std::isfinite(grid.values.back())) continue;
            throw InputError(
                fmt::format("the value at x = {:g}, y = {:g} is missing or not finite; give a number at "
                            "every point, continuing the field smoothly into solids",
                            grid.x[i], grid.y[j]));
        }
    }
    return grid;
}

}  // namespace gemsem
