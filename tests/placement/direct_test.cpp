// Bodies whose enclosing circles overlap or nearly touch.
#include "case/builder/contact.hpp"
#include "cluster/fit.hpp"
#include "cluster/response.hpp"
#include "field/point_field.hpp"
#include "placement/helpers.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

/// A body as the first release knew it, with no optional interface.
class PlainBody final : public Body {
public:
    explicit PlainBody(std::shared_ptr<const Body> body) : body_(std::move(body)) {}

    Placement placement() const override { return body_->placement(); }
    double radius() const override { return body_->radius(); }
    std::span<const Contour* const> contours() const override { return body_->contours(); }
    Material material(Point point) const override { return body_->material(point); }
    double largest_index() const override { return body_->largest_index(); }
    int order(double wavenumber, double tolerance) const override { return body_->order(wavenumber, tolerance); }
    Solver* make_solver(const Resolution& resolution) const override { return body_->make_solver(resolution); }

private:
    std::shared_ptr<const Body> body_;
};

const std::array<std::string, 9> bundled_types{
    R"("type": "split-ring", "radius": 1, "half_opening": 0.6)",
    R"("type": "split-ring", "radius": 1, "half_opening": 1.1, "wall": "soft")",
    R"("type": "split-ring", "radius": 0.9, "thickness": 0.2, "half_opening": 0.9)",
    R"("type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "material": {"speed": 0.7, "density": 2})",
    R"("type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "material": {"speed": 2},
       "layers": [{"radius": 0.5, "wall": "soft"}])",
    R"j("type": "curve", "x": "cos(s)", "y": "0.4*sin(s)")j",
    R"("type": "polygon", "vertices": [[1, 0], [-0.6, 0.8], [-0.6, -0.8]], "wall": "soft")",
    R"("type": "screen", "vertices": [[-1, 0], [1, 0]])",
    R"("type": "screen", "vertices": [[-1, 0], [1, 0]], "wall": "soft")"};

std::vector<Complex> field_around(const Cluster& cluster) {
    const PointField field(cluster, {{0, 1.3}, {1.05, 0}, {-2, -1}, {4, 0.5}});
    return field(Response(cluster, cluster.wavenumber).scatter({}, {1}));
}

const std::string nested_rings = R"(
    {"type": "split-ring", "radius": 1, "half_opening": 0.9, "orientation": "pi"},
    {"type": "split-ring", "radius": 0.3, "half_opening": 1})";

}  // namespace

TEST_CASE("Direct and Graf coupling agree for every pair of bundled types") {
    const ClusterNeeds needs{
        .wavenumber = 1.7, .tolerance = 1e-4, .sources = {PlaneWave{0.4}}, .lowest_wavenumber = 1.7};
    std::vector<PlacedBody> types;
    types.reserve(bundled_types.size());
    for (const std::string& type : bundled_types) types.push_back(parsed_bodies("{" + type + "}").front());
    for (std::size_t i = 0; i < types.size(); ++i) {
        for (std::size_t j = i; j < types.size(); ++j) {
            CAPTURE(bundled_types[i], bundled_types[j]);
            std::vector<PlacedBody> bodies{types[i], types[j]};
            bodies[0].placement = {{0, 0}, 1.2};
            bodies[1].placement = {{bodies[0].radius + 1.06 * bodies[1].radius, 0}, -1.5};
            const Cluster direct = fit_cluster(bodies, needs);
            // Two cylinders gain nothing from direct coupling.
            if (direct.shape_of(0).is_round() && direct.shape_of(1).is_round()) continue;
            REQUIRE(direct.direct_pairs.size() == 1);
            for (PlacedBody& placed : bodies) placed.body = std::make_shared<PlainBody>(placed.body);
            const Cluster graf = fit_cluster(bodies, needs);
            REQUIRE(graf.direct_pairs.empty());
            const std::vector<Complex> expected = field_around(graf);
            const std::vector<Complex> found = field_around(direct);
            for (std::size_t p = 0; p < found.size(); ++p) CHECK(std::abs(found[p] - expected[p]) < 1e-3);
        }
    }
}

TEST_CASE("A post that reaches through a ring's opening conserves energy and is reciprocal") {
    const Cluster cluster = fit_cluster(parsed_bodies(R"(
        {"type": "split-ring", "radius": 1, "half_opening": 0.7},
        {"type": "cylinder-array", "centres": [[0.9, 0.1]], "radius": 0.3},
        {"type": "cylinder-array", "centres": [[-1, 3]], "radius": 0.5, "wall": "soft"})"),
                                        {.wavenumber = 3, .tolerance = 1e-8});
    REQUIRE(cluster.direct_pairs.size() == 1);
    const ComplexMatrix s = Response(cluster, 3, negligible_order(3 * cluster.extent, 1e-10)).scattering_matrix();
    const ComplexMatrix square = product(s, s, Form::adjoint);
    const Index last = s.rows() - 1;
    double fault = 0;
    for (Index m = 0; m <= last; ++m) {
        for (Index l = 0; l <= last; ++l) {
            fault = std::max(fault, std::abs(square(l, m) - (l == m ? 1.0 : 0.0)));
            fault = std::max(fault, std::abs(s(l, m) - s(last - m, last - l)));
        }
    }
    CHECK(fault < 1e-7);
}

TEST_CASE("The forces on a ring and a post in it are those on the same bodies drawn as outlines") {
    const std::string keys =
        R"("incident": {"type": "plane-wave", "direction": 1}, "harmonic": {"omega": 2}, "tolerance": 1e-6)";
    const Results round = solved(R"({"type": "split-ring", "radius": 1, "half_opening": "pi/3"},
        {"type": "cylinder-array", "centres": [[0.5, 0.3]], "radius": 0.25})",
                                 keys);
    const Results drawn =
        solved(R"j({"type": "screen", "vertices": [[0.5, "sqrt(3)/2"], [0.5, "-sqrt(3)/2"]], "bulges": ["sqrt(3)"]},
        {"type": "polygon", "vertices": [[0.25, 0.3], [0.75, 0.3]], "bulges": [1, 1]})j",
               keys);
    CHECK(largest_entry(round.harmonic->force_x) > 1);
    CHECK(difference(round.harmonic->force_x, drawn.harmonic->force_x) < 1e-5);
    CHECK(difference(round.harmonic->force_y, drawn.harmonic->force_y) < 1e-5);
}

TEST_CASE("A tip that almost touches a wall is resolved there") {
    const std::string bodies =
        R"({"type": "screen", "vertices": [[-1, 0], [1, 0]]}, {"type": "screen", "vertices": [[0.2, 0.002], [0.5, 1]]})";
    const auto green = [&](const std::string& source, const std::string& probe) {
        const Results results = solved(
            bodies, R"("incident": {"type": "line-source", "position": )" + source +
                        R"(}, "harmonic": {"omega": 9, "fields": false}, "tolerance": 1e-6, "probes": {"points": [)" +
                        probe + "]}");
        CHECK(results.converged());
        return results.harmonic->potential(0, 0);
    };
    // With the source in the gap the wall is refined for its sake, and with the probe there only for the tip's.
    CHECK(std::abs(green("[0.201, 0.0005]", "[-1, 2]") - green("[-1, 2]", "[0.201, 0.0005]")) < 2e-6);
}

TEST_CASE("Initial data between two rings come back at t = 0, and the SEM converges to the GEM") {
    // The damped path would give the data themselves at t = 0, so this takes the real one.
    const Results results = solved(R"({"type": "split-ring", "radius": 1, "half_opening": 2, "orientation": "-pi/2"},
        {"type": "split-ring", "radius": 0.2, "half_opening": 1})",
                                   R"j(
        "initial": {"potential": "exp(-(x^2 + (y - 0.6)^2)/0.03)"}, "domain": {"x": [-0.6, 0.6], "y": [0, 1.2]},
        "gem": {"path": "real", "omega_max": 30}, "probes": {"points": [[0, 0.6], [0.1, 0.5], [0, 0]], "times": [0]}, "tolerance": 1e-2)j");
    for (Index i = 0; i < 3; ++i) {
        const Point offset = results.probe_points[i] - Point{0, 0.6};
        CHECK(std::abs(results.gem->traces.potential(i, 0) - std::exp(-dot(offset, offset) / 0.03)) < 3e-3);
    }
    const Results late = solved(nested_rings, R"j(
        "initial": {"potential": "exp(-(x + 4)^2 - (y - 0.5)^2)"}, "domain": {"x": [-8, 0], "y": [-3.5, 4.5]},
        "gem": {}, "sem": {}, "resonances": {"real": [0, 6], "imag": [-0.5, 0]},
        "probes": {"points": [[0, 0.65], [0, 0]], "times": [6, 24]}, "tolerance": 1e-4)j");
    CHECK(std::abs(late.gem->traces.potential(1, 1)) > 1e-3);
    CHECK(late.probe_difference[1] < 1e-4);
    CHECK(late.probe_difference[1] < late.probe_difference[0]);
}

TEST_CASE("Discs that all but touch get the orders that the results need") {
    const std::string discs =
        R"({"type": "cylinder-array", "centres": [[0, 0], [0.2001, 0], [0.2001, 0.2001]], "radius": 0.1, "wall": "soft"})";
    const Results results = solved(
        discs, R"("incident": {"type": "plane-wave", "direction": 0.3}, "harmonic": {"omega": 4, "fields": false},
        "probes": {"points": [[1, 0], [-0.3, 0.2]]}, "tolerance": 1e-5)");
    CHECK(results.converged());
    CHECK(results.harmonic->body_orders[0] < 40);
    Cluster fine = fit_cluster(parsed_bodies(discs), {.wavenumber = 4, .tolerance = 1e-2, .sources = {PlaneWave{0.3}}});
    fine.solve_tolerance = 1e-10;
    set_orders(fine, {120});
    const std::vector<Complex> expected = PointField(fine, results.probe_points)(Response(fine, 4).scatter({}, {1}));
    for (Index i = 0; i < 2; ++i) CHECK(std::abs(results.harmonic->potential(i, 0) - expected[i]) < 1e-6);
    // No pressure acts on a soft wall.
    CHECK(largest_entry(results.harmonic->force_x) < 1e-5);
}

TEST_CASE("Walls that meet, and bodies inside others, are refused for that cause") {
    const auto refusal_of = [](const std::string& scatterers) {
        return refusal(R"("resonances": {"real": [0, 1], "imag": [-1, 0]}, "scatterers": [)" + scatterers + "]");
    };
    const std::string ring = R"({"type": "split-ring", "radius": 1, "half_opening": 0.5}, )";
    const std::string post = R"({"type": "cylinder-array", "centres": [[0, 0.7]], "radius": 0.3})";
    CHECK_THAT(refusal_of(ring + post),
               Catch::Contains("the walls of scatterers[0] and scatterers[1] cross or touch at (0, 1)"));
    CHECK_THAT(
        refusal_of(
            R"({"type": "screen", "vertices": [[-1, 0], [1, 0]]}, {"type": "screen", "vertices": [[0.25, -1], [0.25, 3]]})"),
        Catch::Contains("cross or touch at (0.25, 0)"));
    CHECK(
        refusal_of(
            R"({"type": "screen", "vertices": [[-1, -1], [1, 1]]}, {"type": "screen", "vertices": [[1.001, 1.001], [2, 2]]})")
            .empty());
    CHECK(refusal_of(ring + R"({"type": "split-ring", "radius": 0.9999, "half_opening": 0.5})").empty());
    const std::string large = R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 2)";
    CHECK_THAT(refusal_of(large + "}, " + post),
               Catch::Contains("scatterers[1] lies inside scatterers[0]") && Catch::Contains("solid"));
    CHECK_THAT(refusal_of(post + ", " + large + R"(, "material": {"speed": 2}})"),
               Catch::Contains("scatterers[0] lies inside scatterers[1]") && Catch::Contains("penetrable") &&
                   !Catch::Contains("apart"));
}

TEST_CASE("A nested body without direct coupling is refused with the interface that it lacks") {
    std::vector<PlacedBody> bodies = parsed_bodies(nested_rings);
    CHECK(find_clashes(bodies).empty());
    bodies[1].body = std::make_shared<PlainBody>(bodies[1].body);
    const std::vector<Clash> clashes = find_clashes(bodies);
    REQUIRE(clashes.size() == 1);
    CHECK_THAT(clashes[0].message, Catch::Contains("'split-ring' lacks the interface gemsem.coupled-solvers/1"));
}
