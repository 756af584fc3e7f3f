// The truth is in closed form for a rectangle, and by Green's theorem for what a contour encloses.
#include <algorithm>
#include <deque>

#include "gemsem/quadrature.hpp"
#include "support/bundled.hpp"
#include "support/catch.hpp"

namespace gemsem {
namespace {

/// A circle, bent into a kite if `bend` is not 0. The integrand inside it is `filling` times that outside.
struct Shape final : Contour {
    Shape(Point at, double size, double inside = 0, double kite = 0, double angle = 0)
        : centre(at), radius(size), filling(inside), bend(kite), turn(angle) {}

    Point point(double s) const override {
        return centre + radius * rotated({std::cos(s) - bend * std::pow(std::sin(s), 2), std::sin(s)}, turn);
    }
    Point velocity(double s) const override {
        return radius * rotated({-std::sin(s) - bend * std::sin(2 * s), std::cos(s)}, turn);
    }
    bool holds(Point p) const {
        const Point q = 1 / radius * rotated(p - centre, -turn);
        return length({q.x + bend * q.y * q.y, q.y}) < 1 - 1e-12;
    }

    Point centre;
    double radius, filling, bend, turn;
};

struct Scene final : SpaceProblem {
    Scene(Rectangle rectangle, double largest, const std::vector<Shape>& all = {})
        : box(rectangle), k(largest), shapes(all.begin(), all.end()) {
        for (const Shape& shape : shapes) outlines.push_back(&shape);
    }

    Rectangle domain() const override { return box; }
    Rectangle support() const override { return box; }
    std::span<const Contour* const> contours() const override { return outlines; }
    bool is_solid(Point p) const override { return filling(p) == 0; }
    double wavenumber(Point p) const override { return k + (nearness > 0 ? nearness / length(p) : 0); }
    double tolerance() const override { return allowed; }
    void add_node(Point p, double weight) override { nodes.emplace_back(p, weight * filling(p)); }

    double filling(Point p) const {
        const auto found = std::ranges::find_if(shapes, [&](const Shape& shape) {
            return std::abs(p.x - shape.centre.x) < 2 * shape.radius && shape.holds(p);
        });
        return found == shapes.end() ? 1 : found->filling;
    }

    Complex exact(Point wave) const {
        const auto side = [](Interval range, double q) { return 2 * std::sin(q * range.width() / 2) / q; };
        Complex sum = side(box.x, wave.x) * side(box.y, wave.y);
        for (const Shape& shape : shapes) {
            const int count = 40 + static_cast<int>(6 * k * shape.radius);
            for (int i = 0; i < count; ++i) {
                const Point v = shape.velocity(2 * pi * i / count);
                const double flux = (wave.x * v.y - wave.y * v.x) / dot(wave, wave) * 2 * pi / count;
                const double phase = dot(wave, shape.point(2 * pi * i / count) - box.centre()) - pi / 2;
                sum += (shape.filling - 1) * flux * std::polar(1.0, phase);
            }
        }
        return sum;
    }

    void place(const std::string& type, const test::Values& values = {}) {
        nodes.clear();
        const auto quadrature = test::bundled<SpaceQuadrature>(type, values);
        quadrature->place_nodes(*this);
        expected = quadrature->expected_nodes(*this);
        REQUIRE(std::ranges::all_of(nodes, [](const auto& node) { return node.second > 0; }));
    }

    double area() const {
        double sum = 0;
        for (const auto& [p, weight] : nodes) sum += weight;
        return sum;
    }

    /// The worst over some plane waves, relative to the box's area.
    double error() const {
        double worst = 0;
        for (const Point wave :
             {polar_point(k, 0.02), polar_point(k, 0.9), polar_point(k, 1.6), polar_point(k / 3, 2)}) {
            Complex sum = 0;
            for (const auto& [p, weight] : nodes) sum += std::polar(weight, dot(wave, p - box.centre()));
            worst = std::max(std::abs(sum - exact(wave)), worst);
        }
        return worst / (box.x.width() * box.y.width());
    }

    Rectangle box;
    double k;
    double nearness = 0;
    double allowed = 1e-12;
    double expected = 0;
    std::deque<Shape> shapes;
    std::vector<const Contour*> outlines;
    std::vector<std::pair<Point, double>> nodes;
};

constexpr Rectangle square{{-2.5, 2.5}, {-2.5, 2.5}};

std::vector<Shape> crowd() {
    std::vector<Shape> shapes;
    for (int i = 0; i < 100; ++i) {
        const auto [row, column] = std::div(i, 10);
        const Point centre{0.48 * (column - 4.5) + 0.05 * std::sin(7 * i), 0.48 * (row - 4.5) + 0.05 * std::sin(3 * i)};
        shapes.emplace_back(centre, 0.14 + 0.03 * std::cos(i), i % 3);
    }
    return shapes;
}

TEST_CASE("gauss-panels meets the tolerance around any contours") {
    const std::map<std::string, std::vector<Shape>> layouts{
        {"free space", {}},
        {"thin wall", {{{0, 0}, 1, 3}}},
        {"close circles", {{{-1.025, 0}, 1}, {{1.025, 0}, 1}, {{0.001, 1.5}, 0.7, 2}}},
        {"nearly aligned tangents", {{{0, -1.1}, 1}, {{1e-7, 1.1}, 1}}},
        {"kite", {{{0.3, 0}, 1.2, 0, 1.3}}},
        {"turned kite", {{{0, 0.2}, 1.1, 2, 1.3, 1}}},
        {"kite with a flat side", {{{0, 0}, 1, 0, 0.5}}},
        {"kite with a faint dent", {{{0, 0}, 1, 2, 0.5002}}},
        {"circle touching all edges", {{{0, 0}, 2.5}}},
        {"hundred circles", crowd()}};
    for (const auto& [name, shapes] : layouts) {
        Scene scene(square, 20, shapes);
        std::size_t fewer = 0;
        for (const double tolerance : {1e-3, 1e-7, 1e-12}) {
            scene.allowed = tolerance;
            scene.place("gauss-panels");
            CAPTURE(name, tolerance, scene.nodes.size(), scene.expected);
            CHECK(scene.error() < tolerance);
            CHECK(scene.nodes.size() > std::exchange(fewer, scene.nodes.size()));
            CHECK(std::abs(std::log(scene.expected / scene.nodes.size())) < std::log(3));
        }
    }
}

TEST_CASE("gauss-panels is the same in any units and at any place") {
    for (const double unit : {1e-9, 1e7}) {
        const Rectangle box{{98 * unit, 102 * unit}, {-2 * unit, 2 * unit}};
        Scene scene(box, 10 / unit, {{{100 * unit, 0}, unit, 0, 1.3, 0.4}});
        scene.place("gauss-panels");
        CHECK(scene.error() < 1e-12);
        CHECK(scene.nodes.size() < 8000);
    }
}

TEST_CASE("contours may cross the edges or lie outside") {
    // A quarter at a corner, a segment at the top, one at the side, and nothing.
    const auto segment = [](double depth) { return std::acos(depth) - depth * std::sqrt(1 - depth * depth); };
    Scene scene(square, 5, {{{-2.5, -2.5}, 1}, {{0, 2.8}, 1}, {{2.1, 0}, 1, 2}, {{9, 0}, 1}});
    const double area = 25 - pi / 4 - segment(0.3) + pi - segment(0.4);
    scene.place("gauss-panels");
    CHECK(std::abs(scene.area() - area) < 1e-12 * area);
    scene.place("triangle-corners", {{"max_edge", 0.05}});
    CHECK(std::abs(scene.area() - area) < 1e-3);
}

TEST_CASE("gauss-panels grades its nodes towards a small body") {
    const double radius = 1e-4;
    Scene scene(square, 2, {{{0, 0}, radius}});
    scene.allowed = 1e-9;
    scene.nearness = 20;
    scene.place("gauss-panels");
    double sum = 0;
    for (const auto& [p, weight] : scene.nodes) sum += weight / std::pow(dot(p, p), 2);
    const double exact = pi / (radius * radius) - (pi / 2 + 1) / (2.5 * 2.5);
    CHECK(std::abs(sum / exact - 1) < 1e-9);
    CHECK(scene.nodes.size() < 200000);  // an even grid at the largest wavenumber would have 6e10
}

TEST_CASE("triangle-corners converges at second order, on both sides of a wall") {
    Scene scene(square, 3, {{{-1.2, 0}, 0.7}, {{0.9, 1.2}, 0.8, 3}, {{1.2, -1.2}, 0.7, 0, 1.3, 1}});
    double coarser = 0.01;
    for (const double edge : {0.2, 0.1, 0.05, 0.025}) {
        scene.place("triangle-corners", {{"max_edge", edge}});
        CAPTURE(edge);
        const double error = scene.error();
        CHECK(error < std::exchange(coarser, error) / 3.5);
        CHECK(std::abs(scene.expected / scene.nodes.size() - 1) < 0.25);
    }
}

TEST_CASE("triangle-corners tiles the domain exactly") {
    // With the same integrand on both sides, the rule is exact for linear functions only if no triangle is lost.
    std::vector<Shape> shapes = crowd();
    for (Shape& shape : shapes) shape.filling = 1;
    for (const Rectangle box : {square, Rectangle{{-1, 2}, {0.2, 0.21}}, Rectangle{{0.2, 0.22}, {-1, 0.77}}}) {
        Scene scene(box, 1, shapes);
        scene.place("triangle-corners", {{"max_edge", 0.06}});
        Point moment;
        for (const auto& [p, weight] : scene.nodes) moment = moment + weight * (p - box.centre());
        CHECK(std::abs(scene.area() / (box.x.width() * box.y.width()) - 1) < 1e-10);
        CHECK(length(moment) < 1e-8 * scene.area());
    }
}

TEST_CASE("midpoint-grid is the paper's grid, less the solids") {
    Scene empty({{-5, 5}, {-5, 5}}, 1);
    empty.place("midpoint-grid", {{"spacing", 0.05}});
    CHECK(empty.nodes.size() == 40000);
    CHECK(length(empty.nodes[0].first - Point{-4.975, -4.975}) < 1e-14);
    CHECK(empty.error() < 0.05 * 0.05 / 24);

    Scene scene(square, 3, {{{0.1, 0}, 1}});
    scene.place("midpoint-grid", {{"spacing", 0.03}});
    CHECK(scene.error() < 1e-3);
}

TEST_CASE("the low-order rules take their size from the wavenumber if none is given") {
    for (const char* type : {"midpoint-grid", "triangle-corners"}) {
        Scene scene({{0, 1e-3}, {0, 2e-3}}, 5e4, {{{5e-4, 1e-3}, 3e-4}});
        scene.place(type);
        CHECK(scene.error() < 5e-3);
        CHECK(scene.nodes.size() < 5000);
    }
}

}  // namespace
}  // namespace gemsem
