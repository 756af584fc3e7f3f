#include "cluster/fast/lattice.hpp"

#include <algorithm>
#include <limits>

#include "model/body_index.hpp"

namespace gemsem {
namespace {

/// A centre may be this far from its site, relative to the largest coordinate: a few roundings.
constexpr double lattice_rounding = 1e-14;
/// With more sites than this for each body, the multipole method is surely cheaper.
constexpr double most_sites_per_body = 50;

double cross_product(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

Point shortest_offset(std::span<const PlacedBody> bodies) {
    constexpr Index neighbours = 9;  // a body and all that surround it
    const BodyIndex index(bodies);
    Point shortest{std::numeric_limits<double>::infinity(), 0};
    for (Index b = 0; b < std::ssize(bodies); ++b) {
        for (const Index other : index.nearest(bodies[b].placement.centre, neighbours)) {
            const Point offset = bodies[other].placement.centre - bodies[b].placement.centre;
            if (other != b && length(offset) < length(shortest)) shortest = offset;
        }
    }
    return shortest;
}

/// The shortest step to the nearest row beside that of the first body. A single row gets a square lattice.
Point row_step(std::span<const Point> offsets, Point along) {
    constexpr double least_height = 0.5;  // of a row above the next, in steps; a reduced basis has 0.86 or more
    const double square = dot(along, along);
    const auto height = [&](Point offset) { return std::abs(cross_product(along, offset)) / square; };
    std::optional<Point> step;
    for (const Point offset : offsets) {
        if (height(offset) > least_height && (!step || height(offset) < height(*step))) step = offset;
    }
    if (!step) return {-along.y, along.x};
    return *step - std::round(dot(*step, along) / square) * along;
}

/// Fits the steps to all the sites by least squares, for a step from two neighbours alone errs more with every site.
void refine_steps(std::span<const Point> offsets, Lattice& lattice) {
    auto& [a, b] = lattice.steps;
    double ii = 1;  // the normal equations; the ones keep those of a single row regular
    double ij = 0;
    double jj = 1;
    Point with_i;
    Point with_j;
    for (std::size_t n = 0; n < offsets.size(); ++n) {
        const auto i = static_cast<double>(lattice.sites[n][0]);
        const auto j = static_cast<double>(lattice.sites[n][1]);
        const Point defect = offsets[n] - i * a - j * b;
        ii += i * i;
        ij += i * j;
        jj += j * j;
        with_i = with_i + i * defect;
        with_j = with_j + j * defect;
    }
    const double determinant = ii * jj - ij * ij;
    a = a + (1 / determinant) * (jj * with_i - ij * with_j);
    b = b + (1 / determinant) * (ii * with_j - ij * with_i);
}

}  // namespace

std::optional<Lattice> find_lattice(std::span<const PlacedBody> bodies) {
    if (bodies.size() < 2) return {};
    std::vector<Point> offsets;
    double largest_coordinate = 0;
    for (const PlacedBody& placed : bodies) {
        offsets.push_back(placed.placement.centre - bodies.front().placement.centre);
        largest_coordinate = std::max(largest_coordinate, length(placed.placement.centre));
    }
    const double allowed = lattice_rounding * largest_coordinate;
    const double most_sites = most_sites_per_body * static_cast<double>(bodies.size());
    Lattice lattice;
    auto& [a, b] = lattice.steps;
    a = shortest_offset(bodies);
    if (length(a) <= most_sites * allowed) return {};
    b = row_step(offsets, a);

    const double area = cross_product(a, b);
    for (const Point offset : offsets) {
        lattice.sites.push_back(
            {std::llround(cross_product(offset, b) / area), std::llround(cross_product(a, offset) / area)});
    }
    refine_steps(offsets, lattice);
    for (std::size_t n = 0; n < offsets.size(); ++n) {
        const auto [i, j] = lattice.sites[n];
        if (length(offsets[n] - static_cast<double>(i) * a - static_cast<double>(j) * b) > allowed) return {};
    }
    for (const int axis : {0, 1}) {
        const auto [low, high] = std::ranges::minmax(lattice.sites, {}, [&](const auto& site) { return site[axis]; });
        lattice.counts[axis] = high[axis] - low[axis] + 1;
        for (auto& site : lattice.sites) site[axis] -= low[axis];
    }
    if (static_cast<double>(lattice.counts[0]) * static_cast<double>(lattice.counts[1]) > most_sites) return {};
    auto sorted = lattice.sites;
    std::ranges::sort(sorted);
    if (std::ranges::adjacent_find(sorted) != sorted.end()) return {};
    return lattice;
}

}  // namespace gemsem
