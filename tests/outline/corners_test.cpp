// The field at corners and tips, against identities and known values.
#include "gemsem/outline.hpp"
#include "outline/shapes.hpp"

using namespace gemsem;
using namespace gemsem::test;

TEST_CASE("A hard strip and a soft one satisfy the optical theorem") {
    const std::string wall = GENERATE("", R"(, "wall": "soft")");
    // The far field is wanted at the angle 0, which is the forward direction.
    const HarmonicResults strip =
        harmonic(screen("[[0.3, -1], [-0.3, 1]]", wall), plane_wave(0), "[0.2, 3, 14]", "[[2, 0]]", 1e-9);
    for (Index j = 0; j < 3; ++j) {
        const Complex forward = std::polar(std::sqrt(8 * pi / strip.omega[j]), pi / 4) * strip.far_field(0, j);
        CHECK(std::abs(strip.cross_section[j] + forward.real()) < 1e-9);
    }
}

TEST_CASE("A hard square gives the published field") {
    // From github.com/lzhw1991/AcousticBEM, which is good to 3e-4.
    const HarmonicResults square =
        harmonic(polygon("[[0, 0], [0.1, 0], [0.1, 0.1], [0, 0.1]]"), line_source({0.5, 0.25}), R"("800*pi/344")",
                 "[[0, 0.15], [0.05, -0.1]]", 1e-6);
    CHECK(std::abs(square.potential(0, 0) - Complex(-0.032577, -0.095935)) < 3e-4);
    CHECK(std::abs(square.potential(1, 0) - Complex(0.021286, -0.088775)) < 3e-4);
}

TEST_CASE("A square has no resonance at its interior eigenvalues, and its field is right there") {
    const std::string wall = GENERATE("", R"(, "wall": "soft")", R"(, "material": {"speed": 2, "density": 3})");
    CAPTURE(wall);
    // pi is an eigenvalue of the hard inside, and pi sqrt(2) of the hard and the soft one. The true field is analytic
    // there, so it equals its interpolant from four neighbours.
    for (const double k : {pi, pi * std::numbers::sqrt2}) {
        constexpr double step = 0.004;
        const std::string omega =
            fmt::format("[{}, {}, {}, {}, {}]", k - 2 * step, k - step, k, k + step, k + 2 * step);
        const HarmonicResults near =
            harmonic(polygon(unit_square, wall), plane_wave(0.4), omega, "[[0.6, 0.2], [-1, 1]]", 1e-6);
        for (Index p = 0; p < 2; ++p) {
            const auto at = [&](Index j) { return near.potential(p, j); };
            CHECK(std::abs(at(2) - (4.0 * (at(1) + at(3)) - at(0) - at(4)) / 6.0) < 1e-8);
        }
        CHECK(std::abs(near.optical_residual[2]) < 1e-7);
    }
    const Results search =
        solved(polygon(unit_square, wall), R"("resonances": {"real": [3, 4.6], "imag": [-0.2, 0]}, "tolerance": 1e-4)");
    CHECK(search.resonances->complete);
    CHECK(search.resonances->found.empty());
}

TEST_CASE("The forces on a square and a strip tend to those of their added masses") {
    constexpr double k = 1e-4;
    const auto force = [&](const std::string& body) {
        const HarmonicResults slow = harmonic(body, plane_wave(0.7), fmt::format("{}", k), "[[2, 0]]", 1e-10);
        return Point{slow.force_x(0, 0).real() / (k * k), slow.force_y(0, 0).real() / (k * k)};
    };
    // By conformal mapping, the unit square's own mass and its added mass sum to Gamma(1/4)^4 / (8 pi^2).
    const double square_mass = std::pow(std::tgamma(0.25), 4) / (8 * pi * pi);
    CHECK(length(force(polygon(unit_square, R"(, "rotation": 0.3)")) - polar_point(square_mass, 0.7)) < 1e-6);
    const Point on_strip = polar_point(pi * std::cos(0.7 - 0.3), 0.3);
    CHECK(length(force(screen("[[0, -1], [0, 1]]", R"(, "rotation": 0.3)")) - on_strip) < 1e-6);
}

TEST_CASE("The potential vanishes all over a soft wall, at corners and tips too") {
    const std::string vertices = "[[0, 0], [2, 0.2], [0.3, 1], [0.8, 0.5]]";
    const std::string soft = R"(, "wall": "soft")";
    const std::string body = GENERATE_REF(polygon(vertices, soft), screen(vertices, soft));
    const std::string on_wall =
        "[[0, 0], [2, 0.2], [0.3, 1], [0.8, 0.5], [1, 0.1], [1e-7, 1e-8], [1.999, 0.1999], [0.55, 0.75]]";
    const HarmonicResults field = harmonic(body, plane_wave(2), "3", on_wall, 1e-7);
    CHECK(difference(field.potential, ComplexMatrix(field.potential.rows(), 1)) < 1e-7);
}

TEST_CASE("The field on a hard wall is the limit of the field beside it") {
    const std::string ell = polygon("[[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]");
    // A convex corner, a concave one, and the middle of a side, where two panels meet.
    const ComplexMatrix on = harmonic(ell, plane_wave(4), "2", "[[2, 1], [1, 1], [1, 0]]", 1e-6).potential;
    const std::string beside = "[[2.00000000001, 1], [1.000000001, 1.000000001], [1, -1e-9]]";
    CHECK(difference(on, harmonic(ell, plane_wave(4), "2", beside, 1e-6).potential) < 1e-6);
}

TEST_CASE("A line source may be at any distance from a wall or a corner") {
    const Point source = GENERATE(Point{0.5 + 1e-7, 0.1}, Point{0.5 + 1e-5, 0.5 + 2e-5});
    const std::string body = GENERATE(polygon(unit_square), screen("[[0.5, -0.5], [0.5, 0.5]]"));
    // By reciprocity, the source and a distant probe may change places.
    const Point distant{-1.5, 1.2};
    const auto heard = [&](Point from, Point at) {
        return harmonic(body, line_source(from), "2", fmt::format("[[{}, {}]]", at.x, at.y), 1e-7).potential;
    };
    CHECK(difference(heard(source, distant), heard(distant, source)) < 1e-7);
}

TEST_CASE("A screen does not depend on its parameter, and is the limit of thin bodies") {
    const auto field = [](const std::string& body) {
        return harmonic(body, plane_wave(0.4), "2", "[[1, 0.2]]", 1e-6).potential;
    };
    const ComplexMatrix strip = field(screen("[[1, 0], [-1, 0]]"));
    // Its speed falls to zero at both ends.
    CHECK(difference(field(R"j({"type": "screen", "x": "cos(pi*s)", "y": "0"})j"), strip) < 1e-6);
    CHECK(difference(field(R"j({"type": "curve", "x": "cos(s)", "y": "1e-4*sin(s)"})j"), strip) < 1e-4);
}

TEST_CASE("An outline that cannot be resolved says so") {
    const OutlineBody strip({{Piece::straight({0, -1}, {0, 1})}, BodyOutline::Kind::open}, WallModel());
    std::string message;
    try {
        delete strip.make_solver({.wavenumber = 1e4, .tolerance = 1e-6, .order = 10'100});
    } catch (const std::runtime_error& error) {
        message = error.what();
    }
    CHECK(says(message, "unknowns for an accuracy of"));
}
