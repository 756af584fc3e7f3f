#include <random>

#include "cluster/fit.hpp"
#include "cluster/response.hpp"
#include "field/point_field.hpp"
#include "support/catch.hpp"
#include "support/parsed_case.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

void check_unitary_and_reciprocal(const std::string& scatterers, double k) {
    CAPTURE(scatterers, k);
    const Cluster cluster = fit_cluster(parsed_bodies(scatterers), {.wavenumber = k, .tolerance = 1e-10});
    const ComplexMatrix s = Response(cluster, k, negligible_order(k * cluster.extent, 1e-12)).scattering_matrix();
    const ComplexMatrix square = product(s, s, Form::adjoint);
    const Index last = s.rows() - 1;
    double loss = 0;
    double asymmetry = 0;
    double strength = 0;
    for (Index m = 0; m <= last; ++m) {
        for (Index l = 0; l <= last; ++l) {
            loss = std::max(loss, std::abs(square(l, m) - (l == m ? 1.0 : 0.0)));
            asymmetry = std::max(asymmetry, std::abs(s(l, m) - s(last - m, last - l)));
            strength = std::max(strength, std::abs(s(l, m) - (l == m ? 1.0 : 0.0)));
        }
    }
    CHECK(loss < 1e-9);
    CHECK(asymmetry < 1e-9);
    CHECK(strength > 1e-3);
}

std::string random_scatterers(std::mt19937& engine) {
    const auto uniform = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(engine()) / 0x1p32;
    };
    std::string list;
    for (unsigned b = 0, count = 1 + engine() % 4; b < count; ++b) {
        const Point centre = polar_point(1.3, b * pi / 2) + Point{uniform(-0.1, 0.1), uniform(-0.1, 0.1)};
        const std::string place = fmt::format("[{}, {}]", centre.x, centre.y);
        const double radius = uniform(0.2, 0.7);
        const std::array<std::string, 3> walls{
            R"("wall": "hard")", R"("wall": "soft")",
            fmt::format(R"("material": {{"speed": {}, "density": {}}})", uniform(0.5, 3), uniform(0.1, 5))};
        const std::string& wall = walls[engine() % 3];
        const std::array<std::string, 3> bodies{
            fmt::format(R"("type": "cylinder-array", "centres": [{}], "radius": {}, {})", place, radius, wall),
            fmt::format(R"("type": "split-ring", "centre": {}, "radius": {}, "half_opening": {}, "orientation": {})",
                        place, radius, uniform(0.03, 2.9), uniform(-3, 3)),
            fmt::format(
                R"j("type": "curve", "centre": {}, "x": "{}*cos(s)", "y": "{}*sin(s) + 0.03*cos(2*s)", "rotation": {}, {})j",
                place, radius, 0.6 * radius, uniform(-3, 3), wall)};
        list += (b > 0 ? ", {" : "{") + bodies[engine() % 3] + "}";
    }
    return list;
}

/// The derivative along a direction, from one side and to fourth order.
Complex slope_at(const Cluster& cluster, const Wave& wave, Point point, Point direction) {
    constexpr double step = 1e-3;
    std::vector<Point> points(5);
    for (int j = 0; j < 5; ++j) points[j] = point + (1e-11 + j * step) * direction;
    const std::vector<Complex> u = PointField(cluster, points)(wave);
    return (-25.0 * u[0] + 48.0 * u[1] - 36.0 * u[2] + 16.0 * u[3] - 3.0 * u[4]) / (12 * step);
}

Complex green(const std::vector<PlacedBody>& bodies, double k, Point source, Point probe) {
    const Cluster cluster = fit_cluster(bodies, {.wavenumber = k, .tolerance = 1e-10, .sources = {LineSource{source}}});
    return PointField(cluster, {probe})(Response(cluster, k).scatter({}, {1}))[0];
}

}  // namespace

TEST_CASE("The scattering matrix is unitary and reciprocal") {
    check_unitary_and_reciprocal(paper_ring, 5.3513);
    check_unitary_and_reciprocal(paper_cylinders, 8.2132);
    check_unitary_and_reciprocal(kite, 3);
    check_unitary_and_reciprocal(mixture, 4);
    std::mt19937 engine(2024);
    for (int trial = 0; trial < 16; ++trial) check_unitary_and_reciprocal(random_scatterers(engine), 0.5 + 0.4 * trial);
}

TEST_CASE("Each wall's condition holds on it") {
    constexpr double k = 3;
    const std::string penetrable_curve = R"j(, {"type": "curve", "x": "0.5*cos(s) + 0.1*cos(2*s)", "y": "0.4*sin(s)",
        "centre": [2.6, 0], "material": {"speed": 1.5, "density": 0.4}})j";
    const Cluster cluster = fit_cluster(parsed_bodies(mixture + penetrable_curve),
                                        {.wavenumber = k, .tolerance = 1e-11, .sources = {PlaneWave{0.4}}});
    const Wave wave = Response(cluster, k).scatter({}, {1});
    const std::vector<PlacedContour> contours = placed_contours(cluster.bodies);
    for (std::size_t b = 0; b < contours.size(); ++b) {
        for (const double share : {0.08, 0.37, 0.5, 0.81}) {
            CAPTURE(b, share);
            const double s = contours[b].wall().low + share * contours[b].wall().width();
            const Point point = contours[b].point(s);
            const Point velocity = contours[b].velocity(s);
            const Point normal = 1 / length(velocity) * Point{velocity.y, -velocity.x};
            const PointField sides(cluster, {point + 1e-11 * normal, point - 1e-11 * normal});
            const Material inside = sides.sites().material(1);
            if (b == 1) {
                CHECK(std::abs(sides(wave)[0]) < 1e-9);
            } else if (inside.kind == Material::Kind::own_fluid) {
                CHECK(std::abs(sides(wave)[0] - inside.density * sides(wave)[1]) < 1e-9);
                CHECK(std::abs(slope_at(cluster, wave, point, normal) + slope_at(cluster, wave, point, -1 * normal)) <
                      1e-6);
            } else {
                CHECK(std::abs(slope_at(cluster, wave, point, normal)) < 1e-6);
                if (b == 0) CHECK(std::abs(slope_at(cluster, wave, point, -1 * normal)) < 1e-6);
            }
        }
    }
}

TEST_CASE("The ring's field is continuous across the opening, and finite at the tips") {
    for (const double alpha : {0.05, pi / 4, 2.8}) {
        const auto bodies =
            parsed_bodies(fmt::format(R"({{"type": "split-ring", "radius": 1, "half_opening": {}}})", alpha));
        const Cluster cluster = fit_cluster(bodies, {.wavenumber = 7, .tolerance = 1e-10, .sources = {PlaneWave{2}}});
        const Wave wave = Response(cluster, 7).scatter({}, {1});
        for (const double theta : {0.0, alpha - 0.02, 0.02 - alpha}) {
            CAPTURE(alpha, theta);
            const std::vector<Complex> sides =
                PointField(cluster, {polar_point(1, theta), polar_point(1 - 2e-12, theta)})(wave);
            CHECK(std::abs(sides[0] - sides[1]) < 1e-9);
        }
        CHECK(std::abs(PointField(cluster, {polar_point(1, alpha)})(wave)[0]) < 10);
    }
}

TEST_CASE("A line source may stand in a cavity or a hollow, and swaps with the probe") {
    const std::string beside = R"(, {"type": "cylinder-array", "centres": [[2.6, 0.5]], "radius": 0.4})";
    const std::array<std::pair<std::string, Point>, 4> places{
        {{paper_ring, {0.2, -0.3}}, {paper_ring, {-0.95, 0.1}}, {paper_ring, {0, 1.1}}, {kite, {-1.2, 0.1}}}};
    for (const auto& [body, inside] : places) {
        CAPTURE(body, inside.x, inside.y);
        const std::vector<PlacedBody> bodies = parsed_bodies(body + beside);
        const Point outside{-4, 6};
        const Complex there = green(bodies, 2.5, inside, outside);
        CHECK(std::abs(there) > 1e-3);
        CHECK(std::abs(there - green(bodies, 2.5, outside, inside)) < 1e-9);
    }
}

TEST_CASE("Raising the order never spoils the field inside distant discs") {
    const auto bodies = parsed_bodies(
        R"({"type": "cylinder-array", "centres": [[-5, 0], [5, 0]], "radius": 0.2, "material": {"speed": 4, "density": 2}})");
    const std::vector<Point> points{{5, 0}, {5.1, 0.1}, {-5, 0.199}, {0, 1}};
    const auto field = [&](int order) {
        Cluster cluster = fit_cluster(bodies, {.wavenumber = 0.1, .tolerance = 1e-2, .sources = {PlaneWave{0.3}}});
        cluster.tolerance = 1e-13;  // of the iterative solver
        set_orders(cluster, {order});
        return PointField(cluster, points)(Response(cluster, 0.1).scatter({}, {1}));
    };
    const std::vector<Complex> converged = field(10);
    CHECK(std::abs(std::abs(converged[0]) - 0.5) < 1e-2);  // a small disc has the pressure of its surroundings
    for (const int order : {2, 3, 4, 6, 15, 30, 45, 60, 200}) {
        const std::vector<Complex> values = field(order);
        for (std::size_t i = 0; i < points.size(); ++i) {
            CAPTURE(order, i);
            CHECK(std::abs(values[i] - converged[i]) < std::max(1e-14, std::pow(0.02, order + 1)));
        }
    }
}

TEST_CASE("The two-level solver and shared blocks give the whole system's solution") {
    const Cluster cluster = fit_cluster(parsed_bodies(R"(
        {"type": "cylinder-array", "radius": 0.4, "layout": {"type": "lattice", "count": [3, 3], "step": [1, 1]}},
        {"type": "split-ring", "radius": 0.3, "half_opening": 0.4, "orientation": "i",
         "layout": {"type": "line", "count": 3, "step": [1, 0], "start": [0, -1]}})"),
                                        {.wavenumber = 5, .tolerance = 1e-9});
    CHECK(cluster.shapes.size() == 2);
    CHECK(list_links(cluster).size() < 60);
    Response response(cluster, 5);
    ComplexMatrix arriving(cluster.orders, 1);
    for (const Member& member : cluster.members) {
        arriving(member.first_order + cluster.shapes[member.shape].order + 1, 0) = 1;
    }
    ComplexMatrix direct = response.system().force(arriving, Form::plain);
    ComplexMatrix matrix(cluster.unknowns, cluster.unknowns);
    response.system().assemble(matrix);
    Lu(matrix).solve(direct);
    const ComplexMatrix iterated = response.solve(arriving);
    for (Index i = 0; i < direct.rows(); ++i) direct(i, 0) -= iterated(i, 0);
    CHECK(largest_entry(direct) < 1e-9 * largest_entry(iterated));
}
