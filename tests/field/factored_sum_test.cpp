// The paper's discrete GEM, with the matrix of every eigenfunction at every point written out, is the oracle.
#include "cluster/fit.hpp"
#include "field/point_field.hpp"
#include "field/projection.hpp"
#include "field/synthesis.hpp"
#include "support/catch.hpp"
#include "support/parsed_case.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

constexpr int order = 6;

std::vector<Point> small_grid(const Cluster& cluster) {
    std::vector<Point> points;
    for (int j = 0; j < 24; ++j) {
        for (int i = 0; i < 24; ++i) {
            const Point point{-2.3 + 0.19 * i, -2.4 + 0.18 * j};
            if (locate(cluster.bodies, point).material.kind != Material::Kind::solid) points.push_back(point);
        }
    }
    return points;
}

/// Points x incident orders.
ComplexMatrix eigenfunctions(Response& response, const PointField& field) {
    ComplexMatrix phi(field.size(), 2 * order + 1);
    for (Index m = 0; m < phi.columns(); ++m) {
        std::vector<Complex> incident(phi.columns());
        incident[m] = 1;
        std::ranges::copy(field(response.scatter(incident, {})), phi.column(m).begin());
    }
    return phi;
}

}  // namespace

TEST_CASE("The factored sums equal the literal ones") {
    const std::string scatterers = GENERATE(paper_ring, paper_cylinders, mixture);
    const Cluster cluster = fit_cluster(parsed_bodies(scatterers), {.wavenumber = 4, .tolerance = 1e-10});
    const std::vector<Point> points = small_grid(cluster);
    const Sites sites(cluster, points);
    const PointField whole(cluster, points);
    const PointField low_orders(cluster, points, Remainders::without);
    RealMatrix data(sites.size(), 1);
    ComplexMatrix complex_data(sites.size(), 1);
    for (Index i = 0; i < sites.size(); ++i) {
        complex_data(i, 0) = data(i, 0) = std::exp(-dot(points[i], points[i])) * (1 + points[i].x) * 0.03;
    }
    std::vector<Complex> wavenumbers{{3, -0.4}, {0, -0.5}, 1e-4};
    for (int l = 1; l <= 30; ++l) wavenumbers.emplace_back(4.0 * l / 30);
    const Projection projection(sites, data, order, wavenumbers);

    const Index frames = GENERATE(2, 12);  // few and many take different paths
    const ComplexMatrix weights = random_matrix(std::ssize(wavenumbers), frames, 5);
    std::vector<Wave> waves;
    ComplexMatrix literal(sites.size(), frames);
    for (Index l = 0; l < weights.rows(); ++l) {
        Response response(cluster, wavenumbers[l], order);
        const std::vector<Complex> amplitudes =
            response.project(projection(wavenumbers[l], std::array{Complex(1)}, order));
        if (frames == 2 && l % 8 < 3) {
            const ComplexMatrix sums = product(eigenfunctions(response, low_orders), complex_data, Form::transposed);
            for (Index m = 0; m < sums.rows(); ++m) CHECK(std::abs(amplitudes[m] - sums(m, 0)) < 1e-9);
        }
        const std::vector<Complex> values = whole(waves.emplace_back(response.scatter(amplitudes, {})));
        kernels::add_product(as_column(values), weights.view().middle_rows(l, 1), literal);
    }
    Synthesis synthesis(sites, waves);
    synthesis.frames(weights);  // an earlier batch must leave no trace
    const RealMatrix factored(synthesis.frames(weights));
    double worst = 0;
    for (Index i = 0; i < literal.rows(); ++i) {
        for (Index f = 0; f < frames; ++f) worst = std::max(worst, std::abs(factored(f, i) - literal(i, f).real()));
    }
    CHECK(largest_entry(literal) > 1);
    CHECK(worst < 1e-9 * largest_entry(literal));
}
