// Arrays of mixed bodies for the tests of the fast sums.
#pragma once

#include "cluster/fit.hpp"
#include "gemsem/linalg.hpp"
#include "support/parsed_case.hpp"

namespace gemsem::test {

inline std::vector<Point> lattice_places(int columns, int rows, Point across, Point up) {
    std::vector<Point> places;
    for (int j = 0; j < rows; ++j) {
        for (int i = 0; i < columns; ++i) places.push_back(Point{0.3, -2} + i * across + j * up);
    }
    return places;
}

/// At least 1 apart, in a square of this half side.
inline std::vector<Point> random_places(Index count, double half_side, Point centre = {}) {
    std::vector<Point> places;
    const ComplexMatrix draws = random_matrix(40 * count, 1, 7);
    for (const Complex draw : draws.values()) {
        const Point place = centre + half_side * Point{draw.real(), draw.imag()};
        if (std::ranges::any_of(places, [&](Point other) { return length(other - place) < 1; })) continue;
        places.push_back(place);
        if (std::ssize(places) == count) break;
    }
    return places;
}

/// The layouts by name. All centres are at least 1 apart.
inline std::vector<Point> named_places(const std::string& layout) {
    if (layout == "square") return lattice_places(7, 6, {1, 0}, {0, 1.1});
    if (layout == "row") return lattice_places(60, 1, {0.8, 0.7}, {});
    if (layout == "cloud") return random_places(60, 6);
    std::vector<Point> places;
    if (layout == "honeycomb") {
        for (const Point place : lattice_places(5, 4, polar_point(1.8, 0.2), polar_point(1.8, 0.2 + pi / 3))) {
            places.push_back(place);
            places.push_back(place + polar_point(1.8 / std::sqrt(3), 0.2 + pi / 6));
        }
        return places;
    }
    for (const Point centre : {Point{0, 0}, Point{9, 2}, Point{-40, 150}}) {
        for (const Point place : random_places(18, 3, centre)) places.push_back(place);
    }
    return places;
}

/// Hard, soft and penetrable cylinders of different sizes in turn, and as every seventh an ellipse at its own angle.
inline std::vector<PlacedBody> mixed_array(std::span<const Point> places) {
    const std::vector<PlacedBody> kinds = parsed_bodies(R"j(
        {"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.3},
        {"type": "cylinder-array", "centres": [[2, 0]], "radius": 0.1, "wall": "soft"},
        {"type": "cylinder-array", "centres": [[4, 0]], "radius": 0.22, "material": {"speed": 0.6, "density": 3}},
        {"type": "curve", "x": "0.25*cos(s)", "y": "0.18*sin(s)", "centre": [6, 0]})j");
    std::vector<PlacedBody> bodies;
    for (Index b = 0; b < std::ssize(places); ++b) {
        bodies.push_back(kinds[b % 7 == 3 ? 3 : b % 3]);
        bodies.back().placement = {places[b], 0.4 * b};
    }
    return bodies;
}

/// With the orders given, and no trials.
inline Cluster cluster_of_order(std::span<const PlacedBody> bodies, int order, double wavenumber, double tolerance) {
    Cluster cluster = arrange_cluster(bodies);
    cluster.wavenumber = wavenumber;
    cluster.tolerance = tolerance;
    cluster.sources = {PlaneWave{0.3}};
    std::vector<int> orders;
    orders.reserve(cluster.shapes.size());
    for (std::size_t s = 0; s < cluster.shapes.size(); ++s) orders.push_back(order + static_cast<int>(s % 2));
    set_orders(cluster, orders);
    return cluster;
}

/// The largest difference, over the largest of the expected values.
inline double relative_gap(std::span<const Complex> values, std::span<const Complex> expected) {
    std::vector<Complex> differences(values.begin(), values.end());
    for (std::size_t i = 0; i < differences.size(); ++i) differences[i] -= expected[i];
    return largest_entry(as_column(differences)) / largest_entry(as_column(expected));
}

}  // namespace gemsem::test
