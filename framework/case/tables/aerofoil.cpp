// Lednicer's format for aerofoils: the numbers of points on the upper and the lower surface, then each surface from the
// leading edge to the trailing edge. Selig's format is a plain list of points, once around from the trailing edge.
#include <algorithm>
#include <cmath>

#include "case/tables/table.hpp"

namespace gemsem {
namespace {

/// Whether x runs aft, as along a surface. That of a cambered nose may first go a little forward.
bool runs_aft(std::span<const double> x) {
    return x.front() < x.back() && std::is_sorted(std::ranges::min_element(x), x.end());
}

}  // namespace

void join_aerofoil_surfaces(DataTable& points) {
    const std::span<const double> x = points.columns[0].values;
    const std::span<const double> y = points.columns[1].values;
    constexpr double least_points = 3;
    const bool counts = x[0] >= least_points && y[0] >= least_points && x[0] == std::floor(x[0]) &&
                        x[0] + y[0] + 1 == static_cast<double>(x.size());
    if (!counts) return;
    const auto upper = static_cast<std::size_t>(x[0]);
    const std::size_t lower = upper + 1;  // its first row
    // A blank line parts the surfaces, or they share the leading edge.
    const bool shared_edge = x[1] == x[lower] && y[1] == y[lower];
    const bool parted = points.lines[lower] > points.lines[upper] + 1;
    if (!(shared_edge || parted) || !runs_aft(x.subspan(1, upper)) || !runs_aft(x.subspan(lower))) return;

    const auto reorder = [&](auto& rows) {
        std::reverse(rows.begin() + 1, rows.begin() + static_cast<std::ptrdiff_t>(lower));
        if (shared_edge) rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(lower));
        rows.erase(rows.begin());
    };
    reorder(points.lines);
    for (Column& column : points.columns) reorder(column.values);
}

}  // namespace gemsem
