#include <algorithm>
#include <numeric>
#include <random>

#include "output/field_writer.hpp"
#include "report/content/charts.hpp"
#include "report/content/sampler.hpp"
#include "report/page/pages.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"

using namespace gemsem;
using namespace gemsem::report;

namespace {

std::vector<double> spaced(double from, double to, Index count) {
    std::vector<double> values(count);
    for (Index i = 0; i < count; ++i) values[i] = from + (to - from) * i / (count - 1);
    return values;
}

Outline square(double half, Material::Kind fill) {
    const std::vector<Point> corners{{-half, -half}, {half, -half}, {half, half}, {-half, half}, {-half, -half}};
    return {0, fill, corners, corners};
}

}  // namespace

TEST_CASE("an image has x to the right and y upwards, and its levels are the field's values") {
    const std::vector<double> x = spaced(-2, 2, 41);
    const std::vector<double> y = spaced(0, 1, 21);
    const auto field = [](double across, double up) { return std::sin(2 * across) * up + 0.5 * up * up; };
    std::vector<double> values;
    for (const double up : y) {
        for (const double across : x) values.push_back(field(across, up));
    }

    const FieldImage image = Sampler(x, y, {{-1, 1.5}, {0.2, 0.7}}, 500).image(values, 2);
    CHECK(image.width == 5 * image.height);
    double worst = 0;
    for (int row = 0; row < image.height; ++row) {
        for (int column = 0; column < image.width; ++column) {
            const double exact = field(-1 + 2.5 * (column + 0.5) / image.width, 0.7 - 0.5 * (row + 0.5) / image.height);
            worst = std::max(worst, std::abs(image.pixels[row * image.width + column] - zero_level * (1 + exact / 2)));
        }
    }
    CHECK(worst < 0.55);
}

TEST_CASE("a solid leaves no mark on the field beside it") {
    const std::vector<double> nodes = spaced(0, 1, 11);
    std::vector<double> values(121, 1);
    for (const Index j : {4, 5, 6}) std::fill_n(values.begin() + 11 * j + 4, 3, NAN);
    const FieldImage image = Sampler(nodes, nodes, {{0, 1}, {0, 1}}, 500).image(values, 1);
    CHECK(std::ranges::min(image.pixels) == 2 * zero_level);
}

TEST_CASE("a jump across a thin wall stays sharp, even where grid points lie on the wall") {
    const std::vector<double> nodes = spaced(-2, 2, 21);
    std::vector<double> values;
    for (const double y : nodes) {
        for (const double x : nodes) values.push_back(length({x, y}) < 1 ? 1 : -1);
    }
    std::vector<Point> wall;
    for (const double theta : spaced(0, 2 * pi, 300)) wall.push_back(polar_point(1, theta));
    wall.back() = wall.front();
    Sampler sampler(nodes, nodes, {{-2, 2}, {-2, 2}}, 200);
    sampler.add_wall(wall);

    const FieldImage image = sampler.image(values, 1);
    Index wrong = 0;
    for (int row = 0; row < 200; ++row) {
        for (int column = 0; column < 200; ++column) {
            const double radius = length({column - 99.5, row - 99.5}) / 50;
            const int exact = radius < 1 ? 2 * zero_level : 0;
            if (std::abs(radius - 1) > 0.01 && image.pixels.at(200 * row + column) != exact) ++wrong;
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE("the cavity of a shell is not filled") {
    const Scene shell{{square(2, Material::Kind::solid), square(1, Material::Kind::own_fluid)}};
    const SceneShapes shapes = scene_shapes(shell, {{-2, 2}, {-2, 2}});
    CHECK(shapes.solids.size() == 2);
    REQUIRE(shapes.fluids.size() == 1);
    CHECK(shapes.fluids[0][0] == Point{0.25, 0.25});
}

TEST_CASE("a crowd of bodies becomes one mask, which covers their area where they stand") {
    Scene crowd;
    for (Index body = 0; body < 400; ++body) {
        Outline& outline = crowd.outlines.emplace_back(square(0.25, Material::Kind::solid));
        outline.body = body;
        for (Point& point : outline.boundary) point = point + Point{0.5 + body % 20, 20.5 + std::floor(body / 20.0)};
        outline.wall = outline.boundary;
    }
    const SceneShapes shapes = scene_shapes(crowd, {{0, 20}, {0, 40}});
    CHECK((shapes.solids.empty() && shapes.walls.empty()));
    const std::span<const std::uint8_t> pixels = shapes.crowd.pixels;
    const std::span<const std::uint8_t> top = pixels.first(pixels.size() / 2);
    CHECK(std::abs(std::accumulate(top.begin(), top.end(), 0.0) / 255 / top.size() - 0.25) < 0.005);
    CHECK(std::ranges::max(pixels.subspan(top.size())) == 0);
}

TEST_CASE("a long trace is thinned without losing a spike") {
    const std::vector<double> times = spaced(0, 1, 50'001);
    std::vector<double> values(times.size());
    values[12'345] = 7;
    values[12'346] = -3;
    const std::vector<Point> points = graph(times, values);
    CHECK(points.size() < 4000);
    CHECK(std::ranges::count(points, Point{times[12'345], 7}) == 1);
    CHECK(std::ranges::count(points, Point{times[12'346], -3}) == 1);
}

TEST_CASE("frames are chosen at equal steps, to the end where that is possible") {
    CHECK(evenly_chosen(3, 10) == std::vector<Index>{0, 1, 2});
    CHECK(evenly_chosen(201, 10) == std::vector<Index>{0, 25, 50, 75, 100, 125, 150, 175, 200});
    for (Index count = 1; count < 100; ++count) CHECK(evenly_chosen(count, 7).size() <= 7);
}

TEST_CASE("a track is broken where a run is missing or another parameter changes") {
    StoredStudy study{.parameters = {"radius", "gap"}, .tracks = {{.label = 1}}};
    for (const double radius : {1.0, 2.0}) {
        for (const double gap : {0.1, 0.2, 0.3, 0.4}) study.runs.push_back({{radius, gap}});
    }
    for (const Index run : {0, 1, 2, 3, 4, 5, 7}) study.tracks[0].points.push_back({run, Complex(1 + run, -0.5)});

    const Chart quality = track_charts(study).at(2).charts.at(0);
    CHECK(quality.x.label == "gap");
    CHECK(quality.series.at(0).points.at(1) == Point{0.2, 2});
    const Shape shape = shape_of(quality.series[0], quality);
    REQUIRE(shape.lines.size() == 2);
    CHECK(shape.lines[0].size() == 4);
    CHECK(shape.lines[1].size() == 2);
    CHECK(shape.markers.size() == 1);
}

TEST_CASE("the GEM sets the colour scale, which never rises") {
    const test::Workspace work;
    const std::vector<double> gem{1e-9, 2, 0.1, 0.3};
    FieldWriter writer(work.path(), Case{});
    writer.grid(spaced(0, 1, 2), spaced(0, 1, 2), spaced(0, 3, 4));
    for (Index i = 0; i < 4; ++i) {
        writer.snapshot(Method::gem, i, std::vector(4, gem[i]));
        writer.snapshot(Method::sem, i, std::vector(4, i == 0 ? 1e9 : gem[i] + 1e-3));
    }
    writer.finish({});

    const std::vector<Frame> frames = read_fields({.folder = work.path()}).snapshots.frames;
    const std::vector<double> scales{2, 2, 0.3, 0.3};
    for (Index i = 0; i < 4; ++i) {
        for (const Index method : {0, 1}) CHECK(std::abs(frames.at(i).panels.at(method).scale - scales[i]) < 1e-12);
    }
    CHECK(std::abs(frames[3].panels.at(2).scale - 1e-3) < 1e-12);
    CHECK(frames[3].panels[2].image.pixels[0] == 0);
}

TEST_CASE("the page stays small whatever the fields hold, and says what it left out") {
    std::mt19937 random(1);
    FieldImage noise{240, 240, std::vector<std::uint8_t>(240UL * 240)};
    for (std::uint8_t& level : noise.pixels) level = random() % (2 * zero_level + 1);
    RunFields fields{.snapshots = {.view = {{0, 1}, {0, 1}}, .panel_names = {"GEM"}, .stored = 5000}};
    for (Index i = 0; i < 200; ++i) fields.snapshots.frames.push_back({i, {"t"}, {{noise}}});

    const std::string page = run_page({}, {}, fields);
    CHECK(page.size() < 9'000'000);
    CHECK(test::contains(page, "of the 5000 snapshots are shown"));
}
