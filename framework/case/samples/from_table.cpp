// Sorts the rows of a table into samples on rising axes.
#include <fmt/format.h>

#include <algorithm>

#include "case/samples/samples.hpp"
#include "case/text/json.hpp"

namespace gemsem {
namespace {

/// The distinct values, rising. Those that differ only by rounding count as the least of them.
std::vector<double> distinct(std::vector<double> values, std::string_view name, int line) {
    std::sort(values.begin(), values.end());
    const double rounding = 1e-10 * (values.back() - values.front());
    if (!std::isfinite(rounding)) throw SyntaxError(line, fmt::format("the values of {} are too large", name));
    values.erase(std::unique(values.begin(), values.end(), [&](double a, double b) { return b - a <= rounding; }),
                 values.end());
    if (values.size() < 2) throw SyntaxError(line, fmt::format("give samples at two or more values of {}", name));
    return values;
}

std::size_t index_in(const std::vector<double>& axis, double value) {
    return std::upper_bound(axis.begin(), axis.end(), value) - axis.begin() - 1;
}

/// Puts the last column's values in their slots, each of which may be filled once.
template <class Slot>
std::vector<double> arrange(const DataTable& table, std::size_t size, std::string_view what, Slot slot_of_row) {
    std::vector<double> values(size);
    std::vector<int> lines(size);
    for (std::size_t row = 0; row < table.lines.size(); ++row) {
        const std::size_t slot = slot_of_row(row);
        if (lines[slot] != 0) {
            throw SyntaxError(table.lines[row], fmt::format("line {} has the same {}; remove one of the rows, or save "
                                                            "more digits",
                                                            lines[slot], what));
        }
        lines[slot] = table.lines[row];
        values[slot] = table.columns.back().values[row];
    }
    return values;
}

}  // namespace

SignalSamples signal_from_table(const DataTable& table) {
    const std::vector<double>& t = table.columns[0].values;
    SignalSamples signal{distinct(t, "t", table.lines.back())};
    signal.values =
        arrange(table, signal.t.size(), "time", [&](std::size_t row) { return index_in(signal.t, t[row]); });
    return signal;
}

GridSamples grid_from_table(const DataTable& table) {
    const std::vector<double>& x = table.columns[0].values;
    const std::vector<double>& y = table.columns[1].values;
    GridSamples grid{distinct(x, "x", table.lines.back()), distinct(y, "y", table.lines.back())};
    const std::size_t size = grid.x.size() * grid.y.size();
    if (size > x.size()) {
        throw SyntaxError(table.lines.back(),
                          fmt::format("{} values of x and {} of y need {} rows, but there are {}; give a row for every "
                                      "point of a rectangular grid",
                                      grid.x.size(), grid.y.size(), size, x.size()));
    }
    grid.values = arrange(table, size, "x and y", [&](std::size_t row) {
        return index_in(grid.y, y[row]) * grid.x.size() + index_in(grid.x, x[row]);
    });
    return grid;
}

}  // namespace gemsem
