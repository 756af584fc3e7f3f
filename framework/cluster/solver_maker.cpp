#include "cluster/solver_maker.hpp"

#include <utility>

#include "cluster/coupling.hpp"
#include "cluster/fit.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/damping.hpp"
#include "gemsem/decoupled_orders.hpp"
#include "gemsem/direct_coupling.hpp"
#include "gemsem/own_fluid.hpp"
#include "gemsem/search_solvers.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

class ShapeSurroundings final : public Surroundings {
public:
    ShapeSurroundings(std::function<double(Point)> distance, bool damped)
        : distance_(std::move(distance)), damped_(damped) {}

    double source_distance(Point point) const override { return distance_(point); }
    bool is_damped() const override { return damped_; }

private:
    std::function<double(Point)> distance_;
    bool damped_;
};

void lay_out(Cluster& cluster) {
    cluster.orders = 0;
    cluster.unknowns = 0;
    for (Member& member : cluster.members) {
        member.first_order = cluster.orders;
        member.first_unknown = cluster.unknowns;
        cluster.orders += cluster.shapes[member.shape].orders();
        cluster.unknowns += cluster.shapes[member.shape].unknowns;
    }
}

}  // namespace

SolverMaker::SolverMaker(const Cluster& cluster, double stretch, std::span<const Point> data_sources, bool roots_only)
    : neighbours_(cluster, cluster.tolerance),
      data_sources_(data_sources),
      stretch_(stretch),
      roots_only_(roots_only),
      bodies_of_(cluster.shapes.size()) {
    for (Index b = 0; b < cluster.size(); ++b) bodies_of_[cluster.members[b].shape].push_back(b);
    for (Index s = 0; s < std::ssize(cluster.shapes); ++s) coupled_.push_back(neighbours_.has_neighbours(s));
}

bool SolverMaker::resolve_wall(Cluster& cluster, Index shape) {
    if (coupled_[shape]) return true;
    const PlacedBody& placed = cluster.bodies[bodies_of_[shape].front()];
    coupled_[shape] = call_plugin(placed.type, [&] { return placed.body->optional<CoupledSolvers>() != nullptr; });
    if (coupled_[shape]) make_solver(cluster, shape, cluster.shapes[shape].level);
    return coupled_[shape];
}

void SolverMaker::make_solver(Cluster& cluster, Index shape, int level) const {
    Shape& made = cluster.shapes[shape];
    std::vector<Point> sources;
    for (const Index b : bodies_of_[shape]) {
        const PlacedBody& placed = cluster.bodies[b];
        for (const Point source : cluster.line_sources()) {
            if (is_near(placed, source)) sources.push_back(placed.to_local(source));
        }
        for (const Point source : data_sources_) {
            if (length(source - placed.placement.centre) <= placed.radius) sources.push_back(placed.to_local(source));
        }
    }
    const std::shared_ptr<const Body> body = cluster.bodies[bodies_of_[shape].front()].body;
    call_plugin(made.type, [&] {
        const Resolution resolution{cluster.wavenumber, cluster.tolerance, made.order, sources};
        const DampedSolvers* damped = cluster.damped ? body->optional<DampedSolvers>() : nullptr;
        const Solver* solver = nullptr;
        if (coupled_[shape]) {
            const auto distance = [&](Point point) {
                return stretch_ * neighbours_.source_distance(shape, point, level);
            };
            solver = body->optional<CoupledSolvers>()->make_coupled_solver(
                resolution, ShapeSurroundings(distance, damped != nullptr));
        } else if (const auto* search = roots_only_ ? body->optional<SearchSolvers>() : nullptr) {
            solver = search->make_search_solver(resolution);
        } else {
            solver = damped != nullptr ? damped->make_damped_solver(resolution) : body->make_solver(resolution);
        }
        // The deleter holds the body, which must outlive its solver.
        made.solver = {solver, [body](const Solver* owned) { delete owned; }};
        if (solver == nullptr || solver->unknowns() < 1) blame_plugin(made.type, "made a solver without unknowns");
        made.unknowns = solver->unknowns();
        made.bessel = solver->optional<BesselField>();
        made.near_source = solver->optional<NearSource>();
        made.exterior_series = solver->optional<ExteriorSeries>() != nullptr;
        made.decoupled = solver->optional<DecoupledOrders>();
        if (made.decoupled != nullptr && made.unknowns % made.orders() != 0) {
            blame_plugin(made.type, "offers DecoupledOrders, but its unknowns are no multiple of its 2N + 1 orders");
        }
        made.direct = solver->optional<DirectCoupling>();
        if (coupled_[shape] && made.direct == nullptr)
            blame_plugin(made.type, "made a coupled solver without DirectCoupling");
    });
}

// A source at the distance d from a circle has orders that fall like (1 + d / R)^-n on it.
int SolverMaker::order_for_neighbours(const Cluster& cluster, Index shape, int level) const {
    const Shape& round = cluster.shapes[shape];
    const double distance = stretch_ * neighbours_.least_on_circle(shape, round.radius, level);
    const double added = -std::log(cluster.tolerance) / std::log1p(distance / round.radius);
    return static_cast<int>(cluster.wavenumber * round.radius + std::min<double>(added, most_added_alone));
}

void SolverMaker::make(Cluster& cluster, std::span<const int> orders, int level) const {
    GEMSEM_ASSERT(orders.size() == cluster.shapes.size());
    parallel_for(std::ssize(orders), [&](Index s) {
        Shape& shape = cluster.shapes[s];
        const bool has_neighbours = neighbours_.has_neighbours(s);
        if (shape.solver && shape.order == orders[s] && (!has_neighbours || shape.level == level)) return;
        shape.order = orders[s];
        shape.level = level;
        make_solver(cluster, s, level);
        if (!has_neighbours || !shape.is_round()) return;
        shape.order = std::max(shape.order, order_for_neighbours(cluster, s, level));
        if (shape.order > orders[s]) make_solver(cluster, s, level);
    });
    for (Index s = 0; s < std::ssize(orders); ++s) {
        cluster.shapes[s].has_thick_neighbour = neighbours_.has_thick_neighbour(cluster, s);
    }
    lay_out(cluster);
    cluster.direct_links = neighbours_.links(cluster);
    choose_coupling(cluster);
}

}  // namespace gemsem
