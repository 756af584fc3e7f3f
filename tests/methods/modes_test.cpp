// The norm of the modes against forms that share nothing with it, and the SEM against the GEM.
#include "cluster/fit.hpp"
#include "field/point_field.hpp"
#include "gemsem/gauss.hpp"
#include "methods/sem/sem.hpp"
#include "runs.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

struct Found {
    Case problem;
    ModeSet modes;
};

Found modes_of(const std::string& scatterers, const std::string& keys) {
    Found found{parsed_case(R"("tolerance": 1e-9, "scatterers": [)" + scatterers + "], " + keys), {}};
    const SolveOptions options;
    Run run(found.problem, options);
    found.modes = run_resonances(run, 0);
    REQUIRE(!found.modes.spaces.empty());
    return found;
}

std::vector<Point> circle(double radius, int count) {
    std::vector<Point> points(count);
    for (int j = 0; j < count; ++j) points[j] = polar_point(radius, 2 * pi * j / count);
    return points;
}

/// The paper's regularised integral of a b over r > radius, by Watson's formula on their Hankel series.
Complex outer_integral(const Cluster& cluster, const Wave& a, const Wave& b, double radius) {
    constexpr int count = 128;
    const PointField field(cluster, circle(radius, count));
    std::array values{field(a), field(b)};
    for (std::vector<Complex>& series : values) fourier_transform(as_column(series));
    const BesselSequence h(a.k * radius, count / 2);
    Complex sum = 0;
    for (int n = 1 - count / 2; n < count / 2; ++n) {
        const int m = std::abs(n);
        const Complex neighbours = (m == 0 ? -h.h(1) : h.h(m - 1)) / h.h(m) * (h.h(m + 1) / h.h(m));
        sum += values[0][(count + n) % count] * values[1][(count - n) % count] * (neighbours - 1.0);
    }
    return pi * radius * radius * sum / static_cast<double>(count * count);
}

/// The weighted integral of a b over an annulus.
Complex annulus_integral(const Cluster& cluster, const Wave& a, const Wave& b, Interval radii, int angles = 64) {
    const GaussRule& rule = gauss_rule(24);
    Complex sum = 0;
    for (int i = 0; i < 24; ++i) {
        const double r = radii.middle() + radii.width() / 2 * rule.nodes[i];
        const PointField field(cluster, circle(r, angles), Remainders::without);
        const Material material = field.sites().material(0);
        const std::array values{field(a), field(b)};
        for (int j = 0; j < angles; ++j) {
            sum += values[0][j] * values[1][j] *
                   (material.density * material.index * material.index * r * rule.weights[i] * radii.width() * pi /
                    angles);
        }
    }
    return sum;
}

}  // namespace

TEST_CASE("The regularised Gram matrix is the identity, whatever the radius b") {
    const auto [problem, modes] = modes_of(
        R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "material": {"speed": 0.5, "density": 2}})",
        R"("resonances": {"real": [0, 4], "imag": [-0.6, 0]})");
    CHECK(std::ranges::any_of(modes.spaces, [](const Eigenspace& space) { return space.modes.size() == 2; }));
    for (const Eigenspace& space : modes.spaces) {
        for (const double b : {1.3, 2.5}) {
            for (std::size_t p = 0; p < space.modes.size(); ++p) {
                const Wave& first = space.modes.back();
                const Wave& second = space.modes[p];
                const Complex gram = annulus_integral(*modes.cluster, first, second, {0, 1}) +
                                     annulus_integral(*modes.cluster, first, second, {1, b}) +
                                     outer_integral(*modes.cluster, first, second, b);
                CAPTURE(space.k, b, p);
                CHECK(std::abs(gram - (&first == &second ? 1.0 : 0.0)) < 1e-9);
            }
        }
    }
}

TEST_CASE("The ring's norm is the paper's sum of an inner and an outer integral") {
    const auto [problem, modes] = modes_of(paper_ring, R"("resonances": {"real": [0, 2.5], "imag": [-0.5, 0]})");
    // The orders left out hold about N^-3 of the integral.
    Cluster cluster = *modes.cluster;
    set_orders(cluster, {250});
    for (const Eigenspace& coarse : modes.spaces) {
        const Wave mode = find_modes(cluster, std::array{ConfirmedRoot{coarse.k}}, 1e-9)[0].modes[0];
        Complex inner = 0;
        for (const Interval radii : {Interval{0, 0.9}, {0.9, 1}, {1, 1.1}, {1.1, 1.5}}) {
            inner += annulus_integral(cluster, mode, mode, radii, 512);
        }
        CAPTURE(coarse.k);
        CHECK(std::abs(inner + outer_integral(cluster, mode, mode, 1.5) - 1.0) < 1e-7);
    }
}

TEST_CASE("For smooth hard walls the norm is an integral around them") {
    const std::string scatterers = GENERATE(paper_cylinders, kite);
    const auto [problem, modes] = modes_of(scatterers, R"("resonances": {"real": [0, 2], "imag": [-1, 0]})");
    constexpr int count = 384;
    for (const Eigenspace& space : modes.spaces) {
        Complex sum = 0;
        for (const PlacedContour& contour : placed_contours(problem.bodies)) {
            std::vector<Point> points(count);
            for (int j = 0; j < count; ++j) points[j] = contour.point(2 * pi * j / count);
            const std::vector<Complex> values = PointField(*modes.cluster, points)(space.modes[0]);
            std::vector<Complex> slopes = values;
            fourier_transform(as_column(slopes));
            for (int m = 0; m < count; ++m) {
                slopes[m] = std::conj(slopes[m] * Complex(0, 2 * m < count ? m : m - count));
            }
            fourier_transform(as_column(slopes));
            for (int j = 0; j < count; ++j) {
                const Point velocity = contour.velocity(2 * pi * j / count);
                const Complex along = std::conj(slopes[j]) / (count * length(velocity));
                sum += dot(points[j], {-velocity.y, velocity.x}) * 2 * pi / count *
                       (space.k * space.k * values[j] * values[j] - along * along);
            }
        }
        CAPTURE(scatterers, space.k);
        CHECK(std::abs(sum / (2.0 * space.k * space.k) - 1.0) < 1e-8);
    }
}

TEST_CASE("The SEM does not depend on the basis of a double mode") {
    auto [problem, modes] = modes_of(paper_cylinders, R"j("resonances": {"real": [0, 5], "imag": [-1, 0]},
        "initial": {"potential": "exp(-10*((x - 0.3)^2 + (y + 0.1)^2))"}, "domain": {"x": [-2, 2], "y": [-2, 2]},
        "sem": {"branch_cut": false}, "probes": {"points": [[0.1, 0.05], [1.5, 0.3]], "times": [1, 3]})j");
    const auto traces = [&problem = problem](const ModeSet& set) {
        const SolveOptions options;
        Run run(problem, options);
        run_sem(run, survey_data(problem), set);
        return run.results.sem->traces.potential;
    };
    std::vector<ConfirmedRoot> roots;
    roots.reserve(modes.spaces.size());
    for (const Eigenspace& space : modes.spaces) roots.push_back({space.k, static_cast<int>(space.modes.size())});
    const ModeSet other{modes.cluster, find_modes(*modes.cluster, roots, 1e-9, 77)};
    const PointField probe(*modes.cluster, {{0.1, 0.05}});
    REQUIRE(modes.spaces[0].modes.size() == 2);
    CHECK(std::abs(std::abs(probe(modes.spaces[0].modes[0])[0] / probe(other.spaces[0].modes[0])[0]) - 1) > 1e-2);
    CHECK(difference(traces(modes), traces(other)) < 1e-10);
}

// The SEM's terms are the residues of the GEM's integrand, and the cut is the rest of it.
TEST_CASE("With the branch cut the SEM converges to the GEM, and without it not") {
    const std::string scatterers = GENERATE(paper_ring, mixture);
    const auto gap = [&](const std::string& sem) {
        return solved(
                   scatterers,
                   R"j("initial": {"potential": "exp(-((x + 5)^2 + (y - 4)^2)/2)", "rate": "exp(-((x + 5)^2 + (y - 5)^2)/2)"},
            "domain": {"x": [-12, 2], "y": [-3, 12]}, "tolerance": 1e-7, "resonances": {"real": [0, 6.5], "imag": [-0.5, 0]},
            "gem": {}, "probes": {"points": [[-0.8, 0.3], [0.2, 2]], "times": [60, 200]}, "sem": )j" +
                       sem)
            .probe_difference;
    };
    CAPTURE(scatterers);
    CHECK(std::ranges::max(gap("{}")) < 1e-7);
    if (scatterers == paper_ring) CHECK(std::ranges::min(gap(R"({"branch_cut": false})")) > 1e-3);
}
