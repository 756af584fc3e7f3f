#include "lattice.hpp"

#include <algorithm>

namespace gemsem::triangles {
namespace {

constexpr double height_per_edge = std::numbers::sqrt3 / 2;

double row_count(Rectangle box, double edge) {
    return std::ceil(box.y.width() / (height_per_edge * edge));
}

double column_count(Rectangle box, double edge) {
    return std::ceil(box.x.width() * height_per_edge * row_count(box, edge) / box.y.width());
}

}  // namespace

Lattice::Lattice(Rectangle box, double edge)
    : box_(box),
      rows_(static_cast<Index>(row_count(box, edge))),
      columns_(static_cast<Index>(column_count(box, edge))),
      step_{box.x.width() / columns_, box.y.width() / rows_} {}

double Lattice::expected_size(Rectangle box, double edge) {
    return (row_count(box, edge) + 1) * (column_count(box, edge) + 1.5);
}

Lattice::Place Lattice::place(Index vertex) const {
    const Index row = 2 * (vertex / pair_size());
    const Index rest = vertex % pair_size();
    return rest <= columns_ ? Place{row, rest, columns_} : Place{row + 1, rest - columns_ - 1, columns_ + 1};
}

Point Lattice::point(Index vertex) const {
    const auto [row, column, last_column] = place(vertex);
    const double steps = std::max(0.0, column - 0.5 * (row % 2));
    return {column == last_column ? box_.x.high : box_.x.low + steps * step_.x,
            row == rows_ ? box_.y.high : box_.y.low + row * step_.y};
}

bool Lattice::is_on_edge(Index vertex) const {
    const auto [row, column, last_column] = place(vertex);
    return row == 0 || row == rows_ || column == 0 || column == last_column;
}

double Lattice::weight(Index vertex) const {
    const auto [row, column, last_column] = place(vertex);
    // Of the triangles in one row; those at the sides are halves.
    double triangles = 3;
    if (column == 0 || column == last_column) {
        triangles = row % 2 == 0 ? 1.5 : 0.5;
    } else if (row % 2 == 1) {
        triangles -= (column == 1 ? 0.5 : 0) + (column == last_column - 1 ? 0.5 : 0);
    }
    return (row == 0 || row == rows_ ? 1 : 2) * triangles * step_.x * step_.y / 6;
}

std::vector<double> Lattice::distances(std::span<const Point> points, double reach) const {
    std::vector<double> nearest(size(), reach);
    const auto index = [](double offset, double step, Index last) {
        return static_cast<Index>(std::clamp<double>(offset / step, 0, last));
    };
    for (const Point from : points) {
        const Point offset = from - Point{box_.x.low, box_.y.low};
        for (Index row = index(offset.y - reach, step_.y, rows_); row <= index(offset.y + reach, step_.y, rows_);
             ++row) {
            const Index start = row / 2 * pair_size() + row % 2 * (columns_ + 1);
            const Index last = index(offset.x + reach + step_.x, step_.x, columns_ + row % 2);
            for (Index i = start + index(offset.x - reach, step_.x, columns_); i <= start + last; ++i) {
                nearest[i] = std::min(nearest[i], length(point(i) - from));
            }
        }
    }
    return nearest;
}

}  // namespace gemsem::triangles
