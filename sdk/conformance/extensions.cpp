// Each optional interface must agree with what the body's plain solver gives.
#include <array>
#include <optional>

#include "gemsem/damping.hpp"
#include "gemsem/decoupled_orders.hpp"
#include "gemsem/direct_coupling.hpp"
#include "gemsem/gauss.hpp"
#include "gemsem/linalg.hpp"
#include "gemsem/own_fluid.hpp"
#include "gemsem/search_solvers.hpp"
#include "gemsem/transition.hpp"
#include "gemsem/waves.hpp"
#include "specimen.hpp"

namespace gemsem::conformance {
namespace {

constexpr double trial_wavenumber = 3.1;
constexpr double trial_tolerance = 1e-8;

constexpr Property damped_solver{"damped solver", 1e-6,
                                 "The solver of DampedSolvers scatters as the plain one, and is analytic and regular "
                                 "up to Im k R largest_index() = 1."};
constexpr Property search_solver{
    "search solver", 1e-6, "The solver of SearchSolvers scatters as the plain one, on the real axis and below it."};
constexpr Property causality{"causality", 1e-6,
                             "At k = i sigma a real field has a real answer. If not, name the cause in "
                             "Losses::noncausal_parameter."};
constexpr Property direct_coupling{"direct coupling", 1e-6,
                                   "wall_forcing of a plane wave scatters as B does, and scattered_field is the near "
                                   "field and its derivative."};
constexpr Property decoupled_orders{
    "decoupled orders", 1e-12,
    "Each order has unknowns() / (2N + 1) unknowns in a row, and DecoupledOrders gives all of M, B, C and D."};
constexpr Property wall_force{"wall force", 1e-3, "WallForce is the integral of the near field around the walls."};
constexpr Property wall_flux{"wall flux", 1e-6, "WallFlux is the energy that the outgoing wave lacks."};
constexpr Property exterior_series{"exterior series", 1e-6,
                                   "On the enclosing circle, near_field gives the outgoing wave with c = C x."};
constexpr Property interior_source{"interior source", 1e-6,
                                   "By reciprocity, the total outgoing coefficient n of a source in the body's own "
                                   "fluid is i/4 times density x potential there, for the arriving wave -n."};

void check_damped(const Specimen& plain, const Specimen& damped, Worst& worst) {
    const Complex shared(trial_wavenumber, plain_damping_limit / 2);
    worst.note(difference(plain.transition(shared), damped.transition(shared), 1), "T, at " + plain.name(shared));
    const Complex high(1.7, 0.9 * raised_damping_limit);
    worst.note(analyticity_miss(damped, high), "not analytic around " + plain.name(high));
    for (const Complex root : roots_of_system(damped, {0, raised_damping_limit})) {
        worst.require(root.imag() < plain_damping_limit / 2, "M is singular at " + plain.name(root));
    }
}

void check_search(const Specimen& plain, const Specimen& search, Worst& worst) {
    for (const Complex z : {Complex(trial_wavenumber), Complex(1.7, -0.2)}) {
        worst.note(difference(plain.transition(z), search.transition(z), 1), "T, at " + plain.name(z));
    }
}

/// As if a neighbour stood a radius away from all the walls.
class DistantNeighbour final : public Surroundings {
public:
    explicit DistantNeighbour(double distance) : distance_(distance) {}

    double source_distance(Point /*point*/) const override { return distance_; }
    bool is_damped() const override { return false; }

private:
    double distance_;
};

void check_coupling(const Body& body, Worst& worst) {
    const Specimen specimen(body, trial_tolerance, 0, {}, [&](const Resolution& resolution) {
        return body.optional<CoupledSolvers>()->make_coupled_solver(resolution, DistantNeighbour(body.radius()));
    });
    const auto* coupling = specimen.solver().optional<DirectCoupling>();
    worst.require(coupling != nullptr, "the solver lacks DirectCoupling");
    if (coupling == nullptr) return;
    const Complex k = specimen.wavenumber(trial_wavenumber);
    const Point wave = polar_point(k.real(), Specimen::direction);

    const std::span<const WallNode> nodes = coupling->wall_nodes();
    ComplexMatrix values(coupling->wall_parts().values ? std::ssize(nodes) : 0, 1);
    ComplexMatrix slopes(coupling->wall_parts().slopes ? std::ssize(nodes) : 0, 1);
    for (Index i = 0; i < std::ssize(nodes); ++i) {
        const Complex value = std::polar(1.0, dot(wave, nodes[i].position));
        if (values.rows() > 0) values(i, 0) = value;
        if (slopes.rows() > 0) slopes(i, 0) = Complex(0, dot(wave, nodes[i].normal)) * value;
    }
    ComplexMatrix unknowns(specimen.solver().unknowns(), 1);
    coupling->wall_forcing(k, {values, slopes}, unknowns);
    Lu(specimen.blocks(trial_wavenumber).system).solve(unknowns);

    const double step = 1e-4 * body.radius();
    const WallNode node{polar_point(1.3 * body.radius(), 2.2), polar_point(1, 1.1)};
    const std::array points{node.position, node.position + step * node.normal, node.position - step * node.normal};
    const ComplexMatrix near = specimen.near_matrix(trial_wavenumber, points);
    const ComplexMatrix field = product(near, unknowns);
    worst.note(difference(field, product(near, specimen.plane_wave_unknowns(trial_wavenumber)), 1), "wall_forcing");

    ComplexMatrix value_row(1, unknowns.rows());
    ComplexMatrix slope_row(1, unknowns.rows());
    coupling->scattered_field(k, {&node, 1}, {value_row, slope_row});
    worst.note(std::abs(product(value_row, unknowns)(0, 0) - field(0, 0)), "the values of scattered_field");
    const Complex slope = (field(1, 0) - field(2, 0)) / (2 * step);
    worst.note(std::abs((product(slope_row, unknowns)(0, 0) - slope) / k), "the slopes of scattered_field");
}

void check_decoupled_orders(const Specimen& specimen, Worst& worst) {
    const Solver& solver = specimen.solver();
    const Index unknowns = solver.unknowns();
    const Index orders = 2 * specimen.order() + 1;
    worst.require(unknowns % orders == 0, "the unknowns are no multiple of 2N + 1");
    if (unknowns % orders != 0) return;
    const DecoupledOrders& decoupled = *solver.optional<DecoupledOrders>();
    const Complex z(trial_wavenumber, plain_damping_limit / 2);
    const Complex k = specimen.wavenumber(z);
    const OwnedBlocks whole = specimen.blocks(z);
    OwnedBlocks expanded{{unknowns, unknowns}, {unknowns, orders}, {orders, unknowns}};
    expand_order_blocks(decoupled, k, {expanded.system, expanded.forcing, expanded.outgoing});
    worst.note(difference(whole.system, expanded.system), "M, at " + specimen.name(z));
    worst.note(difference(whole.forcing, expanded.forcing), "B, at " + specimen.name(z));
    worst.note(difference(whole.outgoing, expanded.outgoing), "C, at " + specimen.name(z));

    const auto* bessel = solver.optional<BesselField>();
    if (bessel == nullptr || specimen.body().material({}).kind == Material::Kind::solid) return;
    ComplexMatrix interior(orders, unknowns);
    ComplexMatrix expanded_interior(orders, unknowns);
    bessel->interior(k, interior);
    expand_order_interior(decoupled, k, expanded_interior);
    worst.note(difference(interior, expanded_interior), "D, at " + specimen.name(z));
}

void check_force(const Specimen& specimen, Worst& worst) {
    const Body& body = specimen.body();
    // In the angle u of s = middle + half sin(u), the singularities at a stretch's ends are mild.
    const GaussRule& rule = gauss_rule(32);
    const double offset = 1e-9 * body.radius();
    std::vector<Point> points;
    std::vector<Point> normals;
    for (Index c = 0; c < std::ssize(body.contours()); ++c) {
        const Contour& contour = *body.contours()[c];
        for (const Interval stretch : wall_stretches(body, c)) {
            for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
                const double u = pi / 2 * rule.nodes[i];
                const double s = stretch.middle() + stretch.width() / 2 * std::sin(u);
                const double weight = rule.weights[i] * pi / 4 * stretch.width() * std::cos(u);
                const Point velocity = contour.velocity(s);
                for (const double side : {1.0, -1.0}) {
                    const Point outward = side * Point{velocity.y, -velocity.x};
                    const Point point = contour.point(s) + offset / length(outward) * outward;
                    if (body.material(point).kind != Material::Kind::ambient) continue;
                    points.push_back(point);
                    normals.push_back(-weight * outward);
                }
            }
        }
    }
    const std::vector<Complex> field = specimen.total_field(trial_wavenumber, points);
    ComplexMatrix integral(2, 1);
    for (std::size_t i = 0; i < points.size(); ++i) {
        integral(0, 0) += field[i] * normals[i].x;
        integral(1, 0) += field[i] * normals[i].y;
    }
    ComplexMatrix force(2, specimen.solver().unknowns());
    specimen.solver().optional<WallForce>()->wall_force(specimen.wavenumber(trial_wavenumber), force);
    worst.note(difference(product(force, specimen.plane_wave_unknowns(trial_wavenumber)), integral, body.radius()),
               specimen.name(trial_wavenumber));
}

// For a plane wave sum a_n J_n and the outgoing wave sum c_n H_n, the flux is -4 sum (|c_n|^2 + Re conj(a_n) c_n).
void check_flux(const Specimen& specimen, Worst& worst) {
    const ComplexMatrix unknowns = specimen.plane_wave_unknowns(trial_wavenumber);
    const ComplexMatrix outgoing = product(specimen.blocks(trial_wavenumber).outgoing, unknowns);
    const std::vector<Complex> scales = specimen.scales(trial_wavenumber);
    double lacking = 0;
    for (int n = -specimen.order(); n <= specimen.order(); ++n) {
        const Complex c = outgoing(n + specimen.order(), 0) / scales[n + specimen.order()];
        lacking -= 4 * (std::norm(c) + (std::conj(Specimen::plane_wave_coefficient(n)) * c).real());
    }
    const double flux = specimen.solver().optional<WallFlux>()->wall_flux(specimen.wavenumber(trial_wavenumber).real(),
                                                                          unknowns.column(0));
    worst.note(std::abs(flux - lacking) / std::max(1.0, lacking), to_text(flux) + " against " + to_text(lacking));
}

void check_exterior_series(const Specimen& specimen, Worst& worst) {
    const double radius = specimen.body().radius();
    const ComplexMatrix unknowns = specimen.plane_wave_unknowns(trial_wavenumber);
    const ComplexMatrix outgoing = product(specimen.blocks(trial_wavenumber).outgoing, unknowns);
    const Waves waves(specimen.wavenumber(trial_wavenumber), radius, specimen.order());
    for (const double theta : {0.2, 2.0, 4.1}) {
        const Point point = polar_point(radius, theta);
        Complex miss = product(specimen.near_matrix(trial_wavenumber, {&point, 1}), unknowns)(0, 0);
        for (int n = -specimen.order(); n <= specimen.order(); ++n) {
            miss -= outgoing(n + specimen.order(), 0) * waves.outgoing(n) * std::polar(1.0, n * theta);
        }
        worst.note(std::abs(miss), "at " + to_text(point));
    }
}

void check_interior_source(const Body& body, Point source, Worst& worst) {
    const Specimen specimen(body, trial_tolerance, 0, {&source, 1});
    const Complex k = specimen.wavenumber(trial_wavenumber);
    auto [system, forcing, outgoing] = specimen.blocks(trial_wavenumber);
    const Lu factors(std::move(system));
    factors.solve(forcing);
    const ComplexMatrix field = product(specimen.near_matrix(trial_wavenumber, {&source, 1}), forcing);
    ComplexMatrix unknowns(factors.size(), 1);
    specimen.solver().optional<InteriorSource>()->interior_forcing(k, source, unknowns.column(0));
    factors.solve(unknowns);
    const ComplexMatrix scattered = product(outgoing, unknowns);

    const int order = specimen.order();
    const std::vector<Complex> scales = specimen.scales(trial_wavenumber);
    const Complex density = specimen.fluid(source, trial_wavenumber).density;
    Waves direct(k, body.radius(), order);
    direct.move_to(length(source));
    for (int n = -order; n <= order; ++n) {
        const Complex arriving = direct.arriving(n) * std::polar(1.0, -n * angle(source));
        const Complex expected = imaginary_unit / 4.0 * (density * field(0, order - n) - arriving);
        worst.note(std::abs((scattered(order + n, 0) - expected) / scales[order + n]), "at " + to_text(source));
    }
}

}  // namespace

void check_extensions(const Specimen& specimen, Report& report) {
    const Body& body = specimen.body();
    const Solver& solver = specimen.solver();
    const auto with_solver = [&](const std::function<Solver*(const Resolution&)>& make_solver) {
        const int own_order = body.order(specimen.wavenumber(Specimen::reach).real(), trial_tolerance);
        return Specimen(body, trial_tolerance, specimen.order() - own_order, {}, make_solver);
    };
    if (const auto* maker = body.optional<SearchSolvers>()) {
        examine(report, search_solver, [&](Worst& worst) {
            check_search(specimen, with_solver([&](const Resolution& own) { return maker->make_search_solver(own); }),
                         worst);
        });
    }
    std::optional<Specimen> damped;
    if (const auto* maker = body.optional<DampedSolvers>()) {
        examine(report, damped_solver, [&](Worst& worst) {
            damped.emplace(with_solver([&](const Resolution& own) { return maker->make_damped_solver(own); }));
            check_damped(specimen, *damped, worst);
        });
    }
    if (specimen.losses() != nullptr && specimen.losses()->noncausal_parameter().empty()) {
        examine(report, causality, [&](Worst& worst) {
            const Complex z(0, damped ? raised_damping_limit / 2 : plain_damping_limit);
            worst.note(causality_defect((damped ? *damped : specimen).transition(z)), specimen.name(z));
        });
    }
    if (body.optional<CoupledSolvers>() != nullptr) {
        examine(report, direct_coupling, [&](Worst& worst) { check_coupling(body, worst); });
    }
    if (solver.optional<DecoupledOrders>() != nullptr) {
        examine(report, decoupled_orders, [&](Worst& worst) { check_decoupled_orders(specimen, worst); });
    }
    if (solver.optional<WallForce>() != nullptr) {
        examine(report, wall_force, [&](Worst& worst) { check_force(specimen, worst); });
    }
    if (solver.optional<WallFlux>() != nullptr) {
        examine(report, wall_flux, [&](Worst& worst) { check_flux(specimen, worst); });
    }
    if (solver.optional<ExteriorSeries>() != nullptr) {
        examine(report, exterior_series, [&](Worst& worst) { check_exterior_series(specimen, worst); });
    }
    std::vector<Point> inside = fluid_points(body);
    std::erase_if(inside, [&](Point point) { return body.material(point).kind != Material::Kind::own_fluid; });
    if (solver.optional<InteriorSource>() != nullptr && !inside.empty()) {
        examine(report, interior_source, [&](Worst& worst) {
            for (const Point source : {inside.front(), inside.back()}) check_interior_source(body, source, worst);
        });
    }
}

}  // namespace gemsem::conformance
