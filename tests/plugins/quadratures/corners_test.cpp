// Space quadratures around polygons and thin walls. The truth is by Green's theorem along straight sides.
#include <algorithm>
#include <deque>
#include <optional>

#include "gemsem/host.hpp"
#include "gemsem/space_corners.hpp"
#include "support/bundled.hpp"
#include "support/catch.hpp"

namespace gemsem {
namespace {

/// Anticlockwise through the vertices, with an equal range of the parameter for each side.
struct Polyline final : Contour {
    Polyline(std::vector<Point> points, double inside, bool open = false)
        : vertices(std::move(points)), filling(inside), is_open(open) {
        for (Index i = std::ssize(vertices) - 2; open && i > 0; --i) vertices.push_back(vertices[i]);
        for (Index i = 0; i < count(); ++i) {
            const Point before = side(i + count() - 1);
            const Point after = side(i);
            const double turn = std::atan2(before.x * after.y - before.y * after.x, dot(before, after));
            corners.push_back({2 * pi * i / count(), open && 2 * i % count() == 0 ? pi : turn});
        }
    }

    Index count() const { return std::ssize(vertices); }
    Point side(Index i) const { return vertices[(i + 1) % count()] - vertices[i % count()]; }
    Point point(double s) const override {
        const double position = s * count() / (2 * pi);
        const auto i = static_cast<Index>(position);
        return vertices[i % count()] + (position - i) * side(i);
    }
    Point velocity(double s) const override {
        return count() / (2 * pi) * side(static_cast<Index>(s * count() / (2 * pi)));
    }
    Interval wall() const override { return {0, is_open ? pi : 2 * pi}; }

    bool holds(Point p) const {
        bool inside = false;
        for (Index i = 0; i < count() && !is_open; ++i) {
            const Point a = vertices[i];
            const Point b = vertices[(i + 1) % count()];
            if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) * (b.x - a.x) / (b.y - a.y)) inside = !inside;
        }
        return inside;
    }

    /// The integral of exp(i wave . x) over the inside.
    Complex integral(Point wave) const {
        Complex sum = 0;
        for (Index i = 0; i < count(); ++i) {
            const double half = dot(wave, side(i)) / 2;
            const double flux = (wave.x * side(i).y - wave.y * side(i).x) / dot(wave, wave);
            sum += flux * std::sin(half) / half * std::polar(1.0, dot(wave, vertices[i]) + half - pi / 2);
        }
        return sum;
    }

    std::vector<Point> vertices;
    double filling;  ///< what the integrand is multiplied by inside
    bool is_open;
    std::vector<Corner> corners;
};

struct CorneredScene final : SpaceProblem, SpaceCorners {
    explicit CorneredScene(const std::vector<Polyline>& all) : lines(all.begin(), all.end()) {
        for (const Polyline& line : lines) outlines.push_back(&line);
    }

    Rectangle domain() const override { return {{-2, 2}, {-2, 2}}; }
    Rectangle support() const override { return domain(); }
    std::span<const Contour* const> contours() const override { return outlines; }
    std::span<const Corner> corners(Index contour) const override {
        return contour < std::ssize(lines) ? lines[contour].corners : std::span<const Corner>();
    }
    bool is_solid(Point p) const override { return filling(p) == 0; }
    double wavenumber(Point p) const override { return 6 + (tip ? 10 / (length(p - *tip) + 0.01) : 0); }
    double tolerance() const override { return 1e-11; }
    void add_node(Point p, double weight) override { nodes.emplace_back(p, weight); }

    /// The last line that holds the point is the innermost.
    double filling(Point p) const {
        double value = 1;
        for (const Polyline& line : lines) value = line.holds(p) ? line.filling : value;
        return value;
    }

    void place(const std::string& type, const test::Values& values = {}) {
        nodes.clear();
        const auto offer = ServiceOffer::of<SpaceCorners>(*this);
        test::bundled<SpaceQuadrature>(type, values)->place_nodes(*this);
    }

    template <class Function>
    Complex integrate(Function function) const {
        Complex sum = 0;
        for (const auto& [p, weight] : nodes) sum += weight * function(p);
        return sum;
    }

    /// For a plane wave times the fillings of polygons that are not nested, relative to the area.
    double error() const {
        const Point wave = polar_point(6, 0.7);
        Complex exact = 4 * std::sin(2 * wave.x) * std::sin(2 * wave.y) / (wave.x * wave.y);
        for (const Polyline& line : lines) exact += (line.filling - 1) * line.integral(wave);
        return std::abs(integrate([&](Point p) { return filling(p) * std::polar(1.0, dot(wave, p)); }) - exact) / 16;
    }

    std::deque<Polyline> lines;
    std::vector<const Contour*> outlines;
    std::optional<Point> tip;
    std::vector<std::pair<Point, double>> nodes;
};

std::vector<Point> turned_by(std::vector<Point> points, double theta) {
    for (Point& point : points) point = rotated(point, theta);
    return points;
}

const std::vector<Point> notched{{-1, -1}, {1, -1}, {1, -0.1}, {-0.4, -0.1}, {-0.4, 0.1}, {1, 0.1}, {1, 1}, {-1, 1}};

TEST_CASE("the space quadratures follow corners, notches, thin parts and close sides") {
    std::vector<Point> star;
    star.reserve(14);
    for (int i = 0; i < 14; ++i) star.push_back(polar_point(i % 2 == 0 ? 1.7 : 0.4, 2 * pi * i / 14));
    const std::vector<Point> plate{{-1.3, 0}, {1.2, 0}, {1.2, 0.02}, {-1.3, 0.02}};
    const std::vector<Point> beside{{-1, 0.04}, {1.5, 0.04}, {0.2, 1.3}};
    const std::map<std::string, std::vector<Polyline>> layouts{
        {"notch", {{notched, 0}}},
        {"notch on its side", {{turned_by(notched, pi / 2), 3}}},
        {"nearly upright notch", {{turned_by(notched, 1e-9), 3}}},
        {"turned notch", {{turned_by(notched, 0.3), 0}}},
        {"star", {{star, 2}}},
        {"plate beside a triangle", {{turned_by(plate, 0.4), 0}, {turned_by(beside, 0.4), 3}}}};
    for (const auto& [name, lines] : layouts) {
        CAPTURE(name);
        CorneredScene scene(lines);
        scene.place("gauss-panels");
        CHECK(scene.error() < 1e-11);
        // The triangles tile the polygons exactly.
        scene.place("triangle-corners", {{"max_edge", 0.1}});
        double area = 16;
        for (const Polyline& line : lines) area += (line.filling - 1) * line.integral({1e-5, 2e-5}).real();
        CHECK(std::abs(scene.integrate([&](Point p) { return scene.filling(p); }) - area) < 1e-5);
        CHECK(scene.error() < 2e-3);
    }
}

TEST_CASE("the space quadratures integrate a jump across a thin wall, and the root at its tip") {
    for (const double direction : {0.0, pi / 2, 2.0, pi}) {
        // With the cut along the wall, sqrt(r) sin(theta / 2) jumps across it. Its odd part is weighted to count.
        const Point tip{0.1, -0.2};
        CorneredScene scene({{{tip, tip + polar_point(4, direction + pi)}, 1, true}});
        scene.tip = tip;
        const auto function = [&](Point p) {
            const Point local = rotated(p - tip, -direction);
            const double theta = angle(local);
            return std::sqrt(length(local)) * std::sin(theta / 2) * (1 + theta) * std::exp(-8 * dot(local, local));
        };
        // The integral of theta sin(theta / 2) is 8.
        const double exact = 8 * std::tgamma(1.25) / (2 * std::pow(8, 1.25));
        CAPTURE(direction);
        scene.place("gauss-panels");
        CHECK(std::abs(scene.integrate(function) / exact - 1.0) < 1e-6);
        scene.place("triangle-corners", {{"max_edge", 0.04}});
        CHECK(std::abs(scene.integrate(function) / exact - 1.0) < 5e-3);
    }
}

TEST_CASE("gauss-panels lets a body reach through the open part of a contour") {
    const Circle ring(1, {1, 2 * pi - 1});
    CorneredScene scene({{{{0, -0.3}, {1.5, -0.3}, {1.5, 0.3}, {0, 0.3}}, 0}});
    scene.outlines.push_back(&ring);
    scene.place("gauss-panels");
    const double covered = 0.3 * std::sqrt(1 - 0.09) + std::asin(0.3);
    CHECK(std::abs(scene.integrate([](Point p) { return length(p) < 1 ? 1.0 : 0.0; }) - (pi - covered)) < 1e-10);
}

}  // namespace
}  // namespace gemsem
