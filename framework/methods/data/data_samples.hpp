// Samples of the initial data.
#pragma once

#include <array>

#include "gemsem/matrix.hpp"
#include "model/case.hpp"

namespace gemsem {

/// f and g at the points, as two columns. They are 0 outside the domain, and in a solid where they are not finite.
/// Throws InputError if they are not finite elsewhere.
RealMatrix sample_data(const Case& problem, std::span<const Point> points);

std::vector<Location> locate_all(const Case& problem, std::span<const Point> points);

/// The data at the centres of nx by ny cells, or off them by a share of a cell.
struct CellSamples {
    Rectangle box;
    Index nx = 0;
    Index ny = 0;
    std::vector<Point> points;
    RealMatrix values;
    std::vector<Location> locations;
    std::array<double, 2> largest{};  ///< of f and g in the fluid

    CellSamples(const Case& problem, Rectangle area, Index across, Index up, Point offset = {});

    bool empty() const { return largest[0] == 0 && largest[1] == 0; }
    bool is_solid(Index i) const { return locations[i].material.kind == Material::Kind::solid; }
    bool exceeds(Index i, double share) const {
        return std::abs(values(i, 0)) > share * largest[0] || std::abs(values(i, 1)) > share * largest[1];
    }
    /// What a formula gives in a solid continues the data smoothly, unless it runs wild there.
    bool is_wild(Index i) const { return exceeds(i, 1000); }
    /// Outside it the data are below this share of their largest.
    Rectangle support(double share) const;
};

}  // namespace gemsem
