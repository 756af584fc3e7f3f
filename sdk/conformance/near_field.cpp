// The near field solves the wave equation, obeys the walls, and joins the outgoing wave.
#include <array>

#include "gemsem/linalg.hpp"
#include "gemsem/space_corners.hpp"
#include "gemsem/waves.hpp"
#include "specimen.hpp"

namespace gemsem::conformance {
namespace {

constexpr std::array wavenumbers{0.7, 4.3};

constexpr Property joins{"near field and outgoing", 1e-6,
                         "Outside the enclosing circle, near_field gives the outgoing wave with c = C x."};
constexpr Property helmholtz{"wave equation", 1e-5,
                             "near_field solves Helmholtz's equation: it is the scattered field in the ambient fluid "
                             "and the total one in the body's own."};
constexpr Property walls{"wall conditions", 1e-3,
                         "No contour makes energy, or loses any unless the body says so. Between two fluids, density x "
                         "potential is continuous."};
constexpr Property bessel_field{"Bessel field", 1e-6, "BesselField, with its remainder, agrees with near_field."};
constexpr Property near_source{"near source", 1e-6,
                               "By reciprocity, a source's outgoing coefficient n is i/4 times the field that the "
                               "arriving wave -n scatters to its position."};

/// Takes the coefficients of the outgoing waves, or inside the circle of the arriving ones, to the field at a point.
ComplexMatrix wave_row(const Specimen& specimen, double z, Point point) {
    const Body& body = specimen.body();
    const bool inside = is_inside(length(point), body.radius());
    const int order = specimen.order();
    Waves waves(specimen.wavenumber(z) * (inside ? body.material({}).index : 1), body.radius(), order);
    waves.move_to(length(point));
    ComplexMatrix row(1, 2 * order + 1);
    for (int n = -order; n <= order; ++n) {
        row(0, n + order) = (inside ? waves.arriving(n) : waves.outgoing(n)) * std::polar(1.0, n * angle(point));
    }
    return row;
}

void compare_with_outgoing(const Specimen& specimen, double z, Worst& worst) {
    // Beside a sharp edge the series converges only as (R / r)^n, so the points keep their distance.
    const double distance = specimen.body().radius() * std::max(2.0, std::pow(1e8, 1.0 / (specimen.order() + 1)));
    std::array<Point, 9> points;
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = polar_point(distance, 0.7 * i);
    const ComplexMatrix unknowns = specimen.plane_wave_unknowns(z);
    const ComplexMatrix near = product(specimen.near_matrix(z, points), unknowns);
    const ComplexMatrix outgoing = product(specimen.blocks(z).outgoing, unknowns);
    for (Index i = 0; i < std::ssize(points); ++i) {
        const Complex series = product(wave_row(specimen, z, points[i]), outgoing)(0, 0);
        worst.note(std::abs(near(i, 0) - series), "at " + to_text(points[i]) + ", " + specimen.name(z));
    }
}

/// On a circle, the mean of a solution is J_0(k radius) times its value at the centre.
void check_mean_values(const Specimen& specimen, double z, Worst& worst) {
    constexpr int count = 12;
    constexpr double largest_argument = 3;  // that so few points resolve; only a very lossy fluid exceeds it
    const Body& body = specimen.body();
    std::vector<Point> points;
    for (const Point centre : fluid_points(body)) {
        const double radius = clearance(body, centre) / 4;
        points.push_back(centre);
        for (int i = 0; i < count; ++i) points.push_back(centre + polar_point(radius, 2 * pi * i / count));
    }
    const std::vector<Complex> field = specimen.total_field(z, points);
    const double size = std::max(1.0, largest_entry(as_column(field)));
    for (std::size_t first = 0; first < points.size(); first += count + 1) {
        const Point centre = points[first];
        const Material material = body.material(centre);
        const auto differs = [&](Point point) { return body.material(point).index != material.index; };
        if (std::ranges::any_of(std::span(points).subspan(first, count + 1), differs)) continue;  // a graded fluid
        Complex mean = 0;
        for (int i = 1; i <= count; ++i) mean += field[first + i] / static_cast<double>(count);
        const Complex inner =
            specimen.wavenumber(z) * specimen.fluid(centre, z).index * length(points[first + 1] - centre);
        if (std::abs(inner) > largest_argument) continue;
        worst.note(std::abs(mean - low_orders(inner).j0 * field[first]) / size,
                   "around " + to_text(centre) + ", " + specimen.name(z));
    }
}

/// The limits at a contour from one side; both vanish in a solid.
struct Trace {
    Material material;
    Complex pressure;  ///< density x potential
    Complex slope;     ///< d/dn, over the wavenumber

    double flux() const { return (std::conj(pressure) * slope).imag(); }
};

/// Extrapolates from five points at 1..5 steps from the contour.
Trace trace(const Specimen& specimen, double z, Point point, Point step) {
    constexpr std::array value_weights{5.0, -10.0, 10.0, -5.0, 1.0};
    constexpr std::array slope_weights{-77.0 / 12, 107.0 / 6, -39.0 / 2, 61.0 / 6, -25.0 / 12};
    Trace result{specimen.body().material(point + step)};
    if (result.material.kind == Material::Kind::solid) return result;
    std::array<Point, 5> points;
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = point + (i + 1.0) * step;
    const std::vector<Complex> field = specimen.total_field(z, points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        result.pressure += specimen.fluid(point + step, z).density * value_weights[i] * field[i];
        result.slope += slope_weights[i] * field[i] * specimen.body().radius() / (z * length(step));
    }
    return result;
}

/// At a part of a contour that is all wall or all opening.
void check_traces(const Specimen& specimen, double z, const Contour& contour, Interval part, bool is_open,
                  Worst& worst) {
    const Body& body = specimen.body();
    for (const double fraction : {0.37, 0.71}) {
        const double s = part.low + fraction * part.width();
        const Point point = contour.point(s);
        const Point velocity = contour.velocity(s);
        Point step = 0.002 * std::min(1.0, part.width()) * Point{velocity.y, -velocity.x};
        // A lossy fluid may vary faster than Body::largest_index() tells.
        const double inner_index = std::abs(specimen.fluid(point - step, z).index);
        step = std::min(1.0, body.largest_index() / inner_index) * step;
        const auto is_room = [&](double side) {
            const Material near = body.material(point + side * 0.01 * step);
            return near.kind == body.material(point + side * 6 * step).kind &&
                   clearance(body, point + side * 6 * step) > 5 * length(step);
        };
        for (int halving = 0; halving < 10 && !(is_room(1) && is_room(-1)); ++halving) step = 0.5 * step;

        const Trace outer = trace(specimen, z, point, step);
        const Trace inner = trace(specimen, z, point, -1 * step);
        const double size = std::max({1.0, std::abs(outer.pressure), std::abs(inner.pressure), std::abs(outer.slope)});
        const std::string place = " at " + to_text(point) + ", " + specimen.name(z);
        const double made = (outer.flux() + inner.flux()) / (size * size);
        const bool is_absorbing = specimen.absorbs() && !is_open && made < -walls.allowed;
        if (is_absorbing) continue;
        worst.note(std::abs(made), "the energy flux jumps" + place);
        const bool is_interface = outer.material.kind != inner.material.kind &&
                                  std::abs(inner.flux()) > walls.allowed &&
                                  outer.material.kind != Material::Kind::solid;
        if (is_open || is_interface) {
            worst.note(std::abs(outer.pressure - inner.pressure) / size, "the pressure jumps" + place);
            worst.note(std::abs(outer.slope + inner.slope) / size, "the normal velocity jumps" + place);
        }
    }
}

void check_walls(const Specimen& specimen, double z, Worst& worst) {
    constexpr std::size_t most_stretches = 4;
    const Body& body = specimen.body();
    for (Index c = 0; c < std::ssize(body.contours()); ++c) {
        const Contour& contour = *body.contours()[c];
        std::vector<Interval> stretches = wall_stretches(body, c);
        std::ranges::stable_sort(stretches, std::greater(), &Interval::width);
        stretches.resize(std::min(stretches.size(), most_stretches));
        for (const Interval stretch : stretches) check_traces(specimen, z, contour, stretch, false, worst);
        const Interval opening{contour.wall().high, contour.wall().low + 2 * pi};
        if (opening.width() > 1e-9 && !is_open_wall(corners_of(body, c)))
            check_traces(specimen, z, contour, opening, true, worst);
    }
}

void compare_with_bessel_field(const Specimen& specimen, const BesselField& bessel, double z, Worst& worst) {
    const Body& body = specimen.body();
    for (const Contour* contour : body.contours()) {
        for (const double s : {0.0, 1.0, 2.5, 4.0}) {
            worst.note(std::abs(length(contour->point(s)) / body.radius() - 1),
                       "a contour is not the enclosing circle");
        }
    }
    const std::vector<Point> points = fluid_points(body);
    const ComplexMatrix outgoing = specimen.blocks(z).outgoing;
    ComplexMatrix interior(outgoing.rows(), outgoing.columns());
    if (body.material({}).kind != Material::Kind::solid) bessel.interior(specimen.wavenumber(z), interior);
    ComplexMatrix field(std::ssize(points), outgoing.columns());
    if (bessel.has_remainder()) bessel.add_remainder(specimen.wavenumber(z), points, field);
    for (Index i = 0; i < field.rows(); ++i) {
        const ComplexMatrix& coefficients = is_inside(length(points[i]), body.radius()) ? interior : outgoing;
        kernels::add_product(wave_row(specimen, z, points[i]), coefficients, field.view().middle_rows(i, 1));
    }
    const ComplexMatrix unknowns = specimen.plane_wave_unknowns(z);
    worst.note(difference(product(field, unknowns), product(specimen.near_matrix(z, points), unknowns), 1),
               specimen.name(z));
}

void check_sources(const Body& body, double z, Worst& worst) {
    std::vector<Point> sources{polar_point(1.3 * body.radius(), 0.7)};
    for (const Point point : fluid_points(body)) {
        const bool is_ambient = body.material(point).kind == Material::Kind::ambient;
        if (sources.size() == 1 && is_ambient && clearance(body, point) > 0.2 * body.radius()) sources.push_back(point);
    }
    const Specimen specimen(body, 1e-8, 0, sources);
    auto [system, forcing, outgoing] = specimen.blocks(z);
    const Lu factors(std::move(system));
    factors.solve(forcing);
    const ComplexMatrix scattered = product(specimen.near_matrix(z, sources), forcing);
    const std::vector<Complex> h = specimen.scales(z);
    for (Index i = 0; i < std::ssize(sources); ++i) {
        ComplexMatrix unknowns(factors.size(), 1);
        specimen.solver().optional<NearSource>()->source_forcing(specimen.wavenumber(z), sources[i],
                                                                 unknowns.column(0));
        factors.solve(unknowns);
        const ComplexMatrix sent = product(outgoing, unknowns);
        for (Index n = 0; n < sent.rows(); ++n) {
            const Complex expected = imaginary_unit / 4.0 * scattered(i, sent.rows() - 1 - n);
            worst.note(std::abs((sent(n, 0) - expected) / h[n]), "at " + to_text(sources[i]) + ", " + specimen.name(z));
        }
    }
}

}  // namespace

void check_near_field(const Specimen& specimen, Report& report) {
    for (const double z : wavenumbers) {
        examine(report, joins, [&](Worst& worst) { compare_with_outgoing(specimen, z, worst); });
        examine(report, helmholtz, [&](Worst& worst) { check_mean_values(specimen, z, worst); });
        examine(report, walls, [&](Worst& worst) { check_walls(specimen, z, worst); });
        if (const auto* bessel = specimen.solver().optional<BesselField>()) {
            examine(report, bessel_field,
                    [&](Worst& worst) { compare_with_bessel_field(specimen, *bessel, z, worst); });
        }
        if (specimen.solver().optional<NearSource>() != nullptr) {
            examine(report, near_source, [&](Worst& worst) { check_sources(specimen.body(), z, worst); });
        }
    }
}

}  // namespace gemsem::conformance
