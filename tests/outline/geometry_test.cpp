// Outlines as people give them, and those that are refused.
#include "gemsem/corners.hpp"
#include "gemsem/outline.hpp"
#include "outline/shapes.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

void check_refusal(const std::string& scatterer, std::initializer_list<const char*> words) {
    std::string message;
    try {
        parsed_bodies(scatterer);
    } catch (const std::exception& error) {
        message = error.what();
    }
    CAPTURE(scatterer, message);
    for (const char* word : words) CHECK(says(message, word));
}

bool is_solid_at(const PlacedBody& placed, Point point) {
    return placed.body->material(placed.to_local(point)).kind == Material::Kind::solid;
}

/// The warnings of a case with this scatterer, as one text.
std::string warnings_for(const std::string& scatterer) {
    static const Registry registry(plugin_folders());
    const std::string text = R"({"resonances": {"real": [0, 1], "imag": [-1, 0]}, "scatterers": [)" + scatterer + "]}";
    std::string all;
    const BuiltCase built = CaseFile::parse(text, ".").build(registry);
    for (const std::string& warning : built.warnings) all += warning;
    return all;
}

std::string point_list(int count, const std::function<Point(double)>& position) {
    std::string list;
    for (int j = 0; j < count; ++j) {
        const Point point = position(static_cast<double>(j) / count);
        list += fmt::format("{}[{}, {}]", j == 0 ? "" : ", ", point.x, point.y);
    }
    return "[" + list + "]";
}

std::string curve_through(const std::string& points, const std::string& keys = "") {
    return R"({"type": "curve", "points": )" + points + keys + "}";
}

/// NACA 0012 in Selig's order. The last coefficient is -0.1036 for a sharp trailing edge, and -0.1015 for a blunt one.
Point naca(double fraction, double last_coefficient) {
    const double x = (1 + std::cos(2 * pi * fraction)) / 2;
    const double half =
        0.6 * (0.2969 * std::sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 + x * last_coefficient))));
    return {x, fraction < 0.5 ? half : -half};
}

}  // namespace

TEST_CASE("A polygon may run either way, and repeat or add vertices") {
    const auto field = [](const std::string& body) {
        return harmonic(body, plane_wave(0.4), "2", "[[1, 0.2], [0.5, 0.5], [-2, 1]]", 1e-6).potential;
    };
    const ComplexMatrix plain = field(polygon(unit_square));
    CHECK(difference(plain, field(polygon("[[0.5, 0.5], [0.5, -0.5], [-0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]]"))) < 1e-6);
    CHECK(difference(plain,
                     field(polygon(
                         "[[0, -0.5], [0.5, -0.5], [0.5, -0.5], [0.5, 0.1], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]]"))) <
          1e-6);
    const std::string moved = R"(, "centre": [0.5, -0.5], "rotation": "pi/2")";
    CHECK(difference(plain, field(polygon("[[0, 0], [1, 0], [1, 1], [0, 1]]", moved))) < 1e-6);
}

TEST_CASE("A positive bulge turns anticlockwise") {
    const PlacedBody lower = parsed_bodies(polygon("[[-1, 0], [1, 0]]", R"(, "bulges": [1, 0])"))[0];
    CHECK(is_solid_at(lower, {0, -0.99}));
    CHECK(!is_solid_at(lower, {0, 0.01}));
    CHECK(!is_solid_at(lower, {0.75, -0.75}));
    CHECK(std::abs(lower.radius - 1) < 1e-12);
}

TEST_CASE("An outline that meets itself is refused, with its sides") {
    check_refusal(polygon("[[0, 0], [1, 1], [1, 0], [0, 1]]"),
                  {"vertices", "side 1, from (0, 0) to (1, 1)", "side 3", "(0.5, 0.5)"});
    check_refusal(polygon("[[0, 0], [0, 0], [2, 0], [2, 2], [1, 0], [0, 2]]"), {"side 2", "side 4", "touch"});
    check_refusal(polygon("[[0, 0], [1, 0], [2, 0]]"), {"lie on each other"});
    check_refusal(polygon("[[0, 0], [2, 0], [2, 0.5], [0, 0.5]]", R"(, "bulges": [-0.6, 0, 0, 0])"),
                  {"side 1", "side 3"});
    check_refusal(polygon(unit_square, R"(, "bulges": [0, 1])"), {"bulges", "4 sides but 2"});
    check_refusal(polygon("[[1, 2], [1, 2], [1, 2]]"), {"single point"});
    check_refusal(screen("[[0, 0], [1, 0], [1, 1], [0, 0]]"), {"side 1", "side 3", "free ends"});
    check_refusal(R"j({"type": "screen", "x": "s", "y": "abs(s - 0.3)"})j", {"not smooth", "(0.3"});
    check_refusal(R"j({"type": "screen", "x": "cos(7*s)", "y": "sin(7*s)"})j", {"crosses itself"});
    const BodyOutline unclosed{{Piece::straight({0, 0}, {1, 0}), Piece::arc({1, 0}, {0, 0.1}, 1)}};
    CHECK_THROWS_WITH(OutlineBody(unclosed, WallModel()), "the outline has a gap from (0, 0.1) to (0, 0)");
}

TEST_CASE("A slender curve is accepted, and its inside is known") {
    const double thickness = GENERATE(1e-2, 1e-3, 1e-5);
    // The parameter runs unevenly, so that samples on the two walls do not face each other.
    const std::string x = "cos(s + 0.3*cos(s))";
    const std::string y = fmt::format("{}*sin(s + 0.3*cos(s)) + 0.4*{}^2", thickness, x);
    const PlacedBody body = parsed_bodies(fmt::format(R"({{"type": "curve", "x": "{}", "y": "{}"}})", x, y))[0];
    int wrong = 0;
    for (int j = 0; j < 200; ++j) {
        const double s = 2 * pi * (j + 0.5) / 200;
        for (const double scale : {0.99, 1.01}) {
            const Point point{std::cos(s), scale * thickness * std::sin(s) + 0.4 * std::cos(s) * std::cos(s)};
            wrong += is_solid_at(body, point) != (scale < 1) ? 1 : 0;
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE("A narrow bump in a formula is followed or refused, wherever it lies") {
    const double place = GENERATE(0.468, 0.7131);
    const auto bump = [&](double s) { return Point{s, 0.05 * std::exp(-std::pow((s - place) / 0.002, 2))}; };
    const BodyOutline drawn{{Piece::smooth(bump), Piece::straight({1, 0}, {0.5, -1}), Piece::straight({0.5, -1}, {})}};
    const OutlineBody body(drawn, WallModel());
    const auto kind_at = [&](Point point) { return body.material(point - body.placement().centre).kind; };
    CHECK(kind_at({place, 0.0499}) == Material::Kind::solid);
    CHECK(kind_at({place, 0.0501}) == Material::Kind::ambient);

    const std::string r = fmt::format("(1 + 0.1*exp(-((s - {})/0.004)^2))", place);
    check_refusal(fmt::format(R"j({{"type": "curve", "x": "{0}*cos(s)", "y": "{0}*sin(s)"}})j", r), {"bumps narrower"});
}

TEST_CASE("Contours tell their corners and tips") {
    const PlacedBody bent = parsed_bodies(screen("[[0, 0], [3, 0], [3, 1]]"))[0];
    const Contour& contour = *bent.body->contours()[0];
    const std::span<const Corner> corners = bent.body->optional<ContourCorners>()->corners(0);
    const std::vector<std::pair<Point, double>> expected{
        {{0, 0}, pi}, {{3, 0}, pi / 2}, {{3, 1}, pi}, {{3, 0}, -pi / 2}};
    REQUIRE(corners.size() == expected.size());
    for (std::size_t c = 0; c < corners.size(); ++c) {
        CHECK(length(bent.to_global(contour.point(corners[c].parameter)) - expected[c].first) < 1e-13);
        CHECK(std::abs(corners[c].turn - expected[c].second) < 1e-13);
    }
    CHECK(contour.wall().high == pi);
    CHECK(parsed_bodies(kite)[0].body->optional<ContourCorners>()->corners(0).empty());
}

TEST_CASE("A curve far from the polygon of its points is warned of") {
    const auto circle = [](double fraction) { return polar_point(1, 2 * pi * fraction); };
    const auto rounded_square = [](double fraction) {
        const double quarter = std::floor(4 * fraction);
        const double along = (4 * fraction - quarter) * 5 / 4;
        return polar_point(1, (quarter + 0.5) * pi / 2) + polar_point(0.2, (quarter + along) * pi / 2);
    };
    for (const std::string& points : {std::string("[[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]"),
                                      point_list(6, circle), point_list(20, rounded_square)}) {
        CHECK(says(warnings_for(curve_through(points)), "type polygon"));
    }
    // A circle is 1 - cos(pi / 6) from its hexagon.
    CHECK(says(warnings_for(curve_through(point_list(6, circle))), "departs from their polygon by 0.13"));
    CHECK(warnings_for(curve_through(point_list(40, circle))).empty());
}

TEST_CASE("Points with corners give the sharp body that they lie on") {
    // A lens of two arcs that each turn by a right angle.
    const auto lens = [](double fraction) {
        const double side = fraction < 0.5 ? 1 : -1;
        return side * (polar_point(std::sqrt(2.0), pi / 4 + pi * std::fmod(fraction, 0.5)) - Point{0, 1});
    };
    const auto field = [](const std::string& body) {
        return harmonic(body, plane_wave(1), "3", "[[1.01, 0], [0, 0.5], [-2, 1]]", 1e-6).potential;
    };
    const ComplexMatrix exact = field(polygon("[[1, 0], [-1, 0]]", R"j(, "bulges": ["tan(pi/8)", "tan(pi/8)"])j"));
    CHECK(difference(field(curve_through(point_list(48, lens), R"(, "corners": [[1, 0], [-1, 0]])")), exact) < 3e-5);
    check_refusal(curve_through(point_list(48, lens), R"(, "corners": [[3, 0]])"), {"corners", "nearest is [1, "});
}

TEST_CASE("An aerofoil keeps its trailing edge, sharp or blunt") {
    const double last_coefficient = GENERATE(-0.1036, -0.1015);
    const std::string points =
        point_list(61, [&](double fraction) { return naca(fraction * 61 / 60, last_coefficient); });
    check_refusal(curve_through(points), {R"("corners": [[1, )"});
    const std::string aerofoil = curve_through(points, R"(, "corners": [[1, 0]])");
    CHECK(warnings_for(aerofoil).empty());
    const PlacedBody body = parsed_bodies(aerofoil)[0];
    for (const double fraction : {0.011, 0.13, 0.41, 0.77, 0.992}) {
        const Point wall = naca(fraction, last_coefficient);
        CHECK(is_solid_at(body, {wall.x, 0.995 * wall.y}));
        CHECK(!is_solid_at(body, {wall.x, 1.005 * wall.y}));
    }
    CHECK(!is_solid_at(body, {1 + 1e-6, 0}));
}
