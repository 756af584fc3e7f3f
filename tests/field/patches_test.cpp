// The field of many bodies through patches, against each body's waves summed at each point.
#include "cluster/response.hpp"
#include "field/arriving_waves.hpp"
#include "field/point_field.hpp"
#include "field/projection.hpp"
#include "field/synthesis.hpp"
#include "gemsem/waves.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"

namespace gemsem::test {
namespace {

constexpr double patch_tolerance = 1e-8;

/// A grid over part of the array and beside it, and a few points far off.
std::vector<Point> points_among(const Cluster& cluster) {
    std::vector<Point> points = lattice_places(70, 40, {0.21, 0.01}, {0, 0.23});
    points.insert(points.end(), {{40, 3}, {-300, 200}, {-300, 200}});
    std::erase_if(points, [&](Point p) { return locate(cluster.bodies, p).material.kind == Material::Kind::solid; });
    return points;
}

/// A hundred points at a time are too few for patches.
std::vector<Complex> direct_field(const Cluster& cluster, std::span<const Point> points, const Wave& wave) {
    std::vector<Complex> values;
    for (std::size_t first = 0; first < points.size(); first += 100) {
        const std::span<const Point> some = points.subspan(first, std::min<std::size_t>(100, points.size() - first));
        for (const Complex value : PointField(cluster, {some.begin(), some.end()})(wave)) values.push_back(value);
    }
    return values;
}

TEST_CASE("Patches give the same fields and integrals as every body at every point") {
    const Cluster cluster = fit_cluster(mixed_array(random_places(70, 6)),
                                        {.wavenumber = 4, .tolerance = patch_tolerance, .lowest_wavenumber = 4});
    const std::vector<Point> points = points_among(cluster);
    const Sites sites(cluster, points);
    REQUIRE(sites.make_patches(PatchUse::panels).series().size() > 4);
    RealMatrix data(sites.size(), 1);
    for (Index i = 0; i < sites.size(); ++i) data(i, 0) = 1 + std::sin(points[i].x);
    const std::vector<Complex> wavenumbers{{1e-6, 0}, {0.02, 0.1}, {3.9, 0.1}, {4, 0}, {2, -0.01}};
    const PointField field(cluster, points);
    const Projection projection(sites, data, 0, wavenumbers);

    for (const Complex k : wavenumbers) {
        CAPTURE(k);
        Wave wave = Response(cluster, k).scatter({1}, {});
        wave.incident.clear();
        const std::vector<Complex> expected = direct_field(cluster, points, wave);
        CHECK(relative_gap(field(wave), expected) < patch_tolerance);

        Synthesis synthesis(sites, {&wave, 1});
        const ConstRealView parts = synthesis.parts();
        std::vector<Complex> synthesised;
        Complex integral = 0;
        for (Index i = 0; i < sites.size(); ++i) {
            synthesised.emplace_back(parts(0, i), parts(1, i));
            integral += data(i, 0) * expected[i];
        }
        CHECK(relative_gap(synthesised, expected) < patch_tolerance);
        CHECK(std::abs(projection(k, std::array{Complex(1)}, 0)(wave) - integral) < patch_tolerance * sites.size());
    }
}

TEST_CASE("The waves from a cloud of line sources are the sum of each one's") {
    const Index count = GENERATE(5, 70);
    const Cluster cluster = cluster_of_order(mixed_array(random_places(count, 6)), 6, 4, patch_tolerance);
    const std::vector<Point> points = lattice_places(25, 12, {0.21, 0.01}, {0, 0.23});
    RealMatrix data(std::ssize(points), 2);
    for (Index i = 0; i < data.rows(); ++i) data(i, i % 2) = 1 + points[i].y;
    const std::array<Complex, 2> mixture{{{1, 0}, {0, -2}}};
    const Complex k(3, 0.2);
    const System system(cluster, k);
    ComplexMatrix expected(cluster.orders, 1);
    for (Index b = 0; b < cluster.size(); ++b) {
        const Point centre = cluster.bodies[b].placement.centre;
        for (Index i = 0; i < data.rows(); ++i) {
            if (is_inside(length(points[i] - centre), cluster.bodies[b].radius)) continue;
            add_source(LineSource{points[i]}, k, centre, system.scale(cluster.members[b].shape),
                       data(i, i % 2) * mixture[i % 2], cluster.orders_of(b, expected.view()).column(0));
        }
    }
    CHECK(relative_gap(ArrivingWaves(cluster, points, data, 4)(k, mixture).values(), expected.values()) <
          patch_tolerance);
}

}  // namespace
}  // namespace gemsem::test
