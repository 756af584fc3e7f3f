#include "cluster/fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "cluster/coupling.hpp"
#include "cluster/trials.hpp"
#include "gemsem/damping.hpp"
#include "gemsem/waves.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

constexpr int most_source_orders = 200;
constexpr int most_added_alone = 700;
constexpr int most_rounds = 10;

/// The rate (r / R or R / r) at which the orders about a body fall at a point.
double nearness(const PlacedBody& body, Point point) {
    const double ratio = length(point - body.placement.centre) / body.radius;
    return std::min(ratio, 1 / ratio);
}

double largest_nearness(const PlacedBody& body, const ClusterNeeds& needs) {
    double largest = 0;
    for (const Point probe : needs.probes) largest = std::max(largest, nearness(body, probe));
    if (needs.grid == nullptr) return largest;
    for (const double y : needs.grid->y) {
        for (const double x : needs.grid->x) largest = std::max(largest, nearness(body, {x, y}));
    }
    return largest;
}

void make_solver(Cluster& cluster, Index s, std::span<const Point> data_sources) {
    Shape& shape = cluster.shapes[s];
    std::vector<Point> sources;
    std::shared_ptr<const Body> body;
    for (Index b = 0; b < cluster.size(); ++b) {
        if (cluster.members[b].shape != s) continue;
        body = cluster.bodies[b].body;
        for (const Point source : cluster.line_sources()) {
            if (is_near(cluster.bodies[b], source)) sources.push_back(cluster.bodies[b].to_local(source));
        }
        for (const Point source : data_sources) {
            const Point local = cluster.bodies[b].to_local(source);
            if (length(local) <= shape.radius) sources.push_back(local);
        }
    }
    call_plugin(shape.type, [&] {
        const Resolution resolution{cluster.wavenumber, cluster.tolerance, shape.order, sources};
        const DampedSolvers* damped = cluster.damped ? body->optional<DampedSolvers>() : nullptr;
        // The deleter holds the body, which must outlive its solver.
        shape.solver = {damped != nullptr ? damped->make_damped_solver(resolution) : body->make_solver(resolution),
                        [body](const Solver* solver) { delete solver; }};
        if (!shape.solver || shape.solver->unknowns() < 1) blame_plugin(shape.type, "made a solver without unknowns");
        shape.unknowns = shape.solver->unknowns();
        shape.bessel = shape.solver->optional<BesselField>();
        shape.near_source = shape.solver->optional<NearSource>();
    });
}

/// Each body's own order, raised for what a body with a remainder must resolve beside its circle.
void set_first_orders(Cluster& cluster, const ClusterNeeds& needs, double tolerance) {
    std::vector<int> orders(cluster.shapes.size(), 0);
    for (Index b = 0; b < cluster.size(); ++b) {
        const PlacedBody& placed = cluster.bodies[b];
        int& order = orders[cluster.members[b].shape];
        if (order > 0) continue;
        order =
            std::max(2, 1 + call_plugin(placed.type, [&] { return placed.body->order(needs.wavenumber, tolerance); }));
    }
    set_orders(cluster, orders, needs.data_sources);
    for (Index b = 0; b < cluster.size(); ++b) {
        const PlacedBody& placed = cluster.bodies[b];
        const Shape& shape = cluster.shape_of(b);
        int& order = orders[cluster.members[b].shape];
        if (shape.bessel != nullptr && shape.bessel->has_remainder()) {
            order = std::max(order, negligible_order(needs.data_wavenumber * shape.radius, 100 * tolerance));
        }
        for (const Point source : cluster.line_sources()) {
            if (length(source - placed.placement.centre) <= placed.radius && !shape.near_source) {
                throw InputError(fmt::format(
                    "incident.position: the line source stands in the enclosing circle of {}, and the plugin '{}' does "
                    "not take a source there. Move it at least {:.6g} from the body's centre.",
                    placed.name, placed.type, placed.radius));
            }
            if (shape.bessel == nullptr || !cluster.near_source(b, LineSource{source})) continue;
            // The source's own high orders reach a point only as the product of the two rates.
            const double rate = nearness(placed, source);
            const double wanted =
                needs.wavenumber * shape.radius + std::log(tolerance) / std::log(std::min(rate, 0.999));
            order = std::max(order, static_cast<int>(std::min<double>(wanted, most_source_orders)));
            cluster.error = std::max(cluster.error, std::pow(rate * largest_nearness(placed, needs), order) / (2 * pi));
        }
    }
    set_orders(cluster, orders, needs.data_sources);
}

/// The factor by which the top orders fall, per order, as a logarithm.
double decay_rate(const Spectrum& spectrum, int order) {
    const int span = std::max(1, order / 5);
    const double fall = Spectrum::near(spectrum.coupled, order - span) / Spectrum::near(spectrum.coupled, order);
    return fall > 1 ? std::max(std::log(fall) / span, 0.01) : 0.01;
}

/// Where the orders beyond the last still count, if the last has this size.
Interval near_zone(const Shape& shape, double k, double size, double tolerance) {
    if (!shape.has_near_field()) return {shape.radius, shape.radius};
    const bool has_remainder = shape.bessel != nullptr;
    Waves waves(k, shape.radius, shape.order);
    const double on_circle = std::abs(waves.arriving(shape.order));
    const auto edge = [&](double step, auto fall) {
        double ratio = step;
        for (; ratio < 100 && ratio > 0.01; ratio *= step) {
            waves.move_to(ratio * shape.radius);
            if (size * fall() < tolerance * (1 - std::min(ratio, 1 / ratio))) return ratio * shape.radius;
        }
        return step > 1 ? std::numeric_limits<double>::infinity() : 0;
    };
    return {has_remainder ? edge(1 / 1.02, [&] { return std::abs(waves.arriving(shape.order)) / on_circle; }) : 0,
            edge(1.02, [&] { return std::abs(waves.outgoing(shape.order)); })};
}

}  // namespace

void set_orders(Cluster& cluster, const std::vector<int>& orders, std::span<const Point> data_sources) {
    parallel_for(std::ssize(orders), [&](Index s) {
        if (cluster.shapes[s].solver && cluster.shapes[s].order == orders[s]) return;
        cluster.shapes[s].order = orders[s];
        make_solver(cluster, s, data_sources);
    });
    cluster.orders = cluster.unknowns = 0;
    for (Member& member : cluster.members) {
        member.first_order = std::exchange(cluster.orders, cluster.orders + cluster.shapes[member.shape].orders());
        member.first_unknown =
            std::exchange(cluster.unknowns, cluster.unknowns + cluster.shapes[member.shape].unknowns);
    }
    choose_coupling(cluster);
}

Cluster fit_cluster(std::span<const PlacedBody> bodies, const ClusterNeeds& needs) {
    Cluster cluster = arrange_cluster(bodies);
    cluster.sources = needs.sources;
    cluster.damped = needs.damping > 0;
    cluster.wavenumber = needs.wavenumber;
    cluster.tolerance = needs.tolerance;
    cluster.solve_tolerance = needs.solve_tolerance;
    if (bodies.empty()) return cluster;

    const double tolerance = needs.order_tolerance.value_or(needs.tolerance);
    set_first_orders(cluster, needs, tolerance);
    const std::vector<Shape> first = cluster.shapes;
    for (int round = 1;; ++round) {
        const std::vector<Spectrum> spectra = trial_spectra(cluster);
        std::vector<int> orders;
        double error = 0;
        bool raised = false;
        for (std::size_t s = 0; s < spectra.size(); ++s) {
            Shape& shape = cluster.shapes[s];
            const double rate = decay_rate(spectra[s], shape.order);
            // The geometric series of the orders left out, of both signs.
            const double left_out =
                2 * Spectrum::near(spectra[s].coupled, shape.order) / std::expm1(std::min(rate, 2.0));
            const double more = left_out > tolerance ? std::log(left_out / tolerance) / rate + 1 : 0;
            orders.push_back(
                std::min(shape.order + static_cast<int>(std::min<double>(more, shape.order)),
                         first[s].order + (cluster.size() == 1 ? most_added_alone : most_added_in_cluster)));
            raised = raised || orders.back() > shape.order;
            error = std::max(error, left_out);
            // Resonances raise the field above that of the trials.
            shape.near_zone =
                near_zone(shape, needs.wavenumber, 4 * Spectrum::near(spectra[s].outgoing, shape.order), tolerance);
        }
        if (!raised || round == most_rounds) {
            cluster.error = std::max(cluster.error, error);
            return cluster;
        }
        set_orders(cluster, orders, needs.data_sources);
    }
}

}  // namespace gemsem
