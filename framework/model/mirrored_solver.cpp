// The reflection takes the order n to -n, so it reverses every list of wave coefficients. The unknowns are listed in
// reverse as well, which keeps the blocks of a round body diagonal.
#include "model/mirrored_solver.hpp"

#include <algorithm>
#include <memory>
#include <vector>

#include "gemsem/corners.hpp"
#include "gemsem/decoupled_orders.hpp"
#include "gemsem/direct_coupling.hpp"
#include "gemsem/losses.hpp"
#include "gemsem/own_fluid.hpp"

namespace gemsem {
namespace {

void flip_rows(ComplexView a) {
    for (Index j = 0; j < a.columns; ++j) std::ranges::reverse(a.column(j));
}

void flip_columns(ComplexView a) {
    for (Index j = 0; a.rows > 0 && j < a.columns / 2; ++j)
        std::ranges::swap_ranges(a.column(j), a.column(a.columns - 1 - j));
}

void flip_both(ComplexView a) {
    flip_rows(a);
    flip_columns(a);
}

std::vector<Point> flipped_points(std::span<const Point> points) {
    std::vector<Point> result;
    for (const Point point : points) result.push_back(flipped(point));
    return result;
}

std::vector<WallNode> flipped_nodes(std::span<const WallNode> nodes) {
    std::vector<WallNode> result;
    for (const WallNode& node : nodes) result.push_back({flipped(node.position), flipped(node.normal)});
    return result;
}

class MirroredSolver final : public Solver,
                             public BesselField,
                             public DecoupledOrders,
                             public NearSource,
                             public InteriorSource,
                             public DirectCoupling,
                             public WallForce,
                             public WallFlux {
public:
    explicit MirroredSolver(Solver* solver) : solver_(solver) {
        if (const auto* direct = solver->optional<DirectCoupling>()) nodes_ = flipped_nodes(direct->wall_nodes());
    }

    Index unknowns() const override { return solver_->unknowns(); }
    void blocks(Complex k, const Blocks& blocks) const override {
        solver_->blocks(k, blocks);
        for (const ComplexView block : {blocks.system, blocks.forcing, blocks.outgoing}) flip_both(block);
    }
    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override {
        solver_->near_field(k, flipped_points(points), field);
        flip_columns(field);
    }

    const void* extension(std::string_view name) const override {
        const void* own = solver_->extension(name);
        if (own == nullptr || name == ExteriorSeries::id) return own;
        if (name == BesselField::id) return static_cast<const BesselField*>(this);
        if (name == DecoupledOrders::id) return static_cast<const DecoupledOrders*>(this);
        if (name == NearSource::id) return static_cast<const NearSource*>(this);
        if (name == InteriorSource::id) return static_cast<const InteriorSource*>(this);
        if (name == DirectCoupling::id) return static_cast<const DirectCoupling*>(this);
        if (name == WallForce::id) return static_cast<const WallForce*>(this);
        return name == WallFlux::id ? static_cast<const WallFlux*>(this) : nullptr;
    }

    void interior(Complex k, ComplexView coefficients) const override {
        solver_->optional<BesselField>()->interior(k, coefficients);
        flip_both(coefficients);
    }
    bool has_remainder() const override { return solver_->optional<BesselField>()->has_remainder(); }
    void add_remainder(Complex k, std::span<const Point> points, ComplexView field) const override {
        flip_columns(field);
        solver_->optional<BesselField>()->add_remainder(k, flipped_points(points), field);
        flip_columns(field);
    }

    void order_blocks(Complex k, const Blocks& blocks) const override {
        solver_->optional<DecoupledOrders>()->order_blocks(k, blocks);
        for (const ComplexView block : {blocks.system, blocks.forcing, blocks.outgoing}) flip_both(block);
    }
    void order_interior(Complex k, ComplexView coefficients) const override {
        solver_->optional<DecoupledOrders>()->order_interior(k, coefficients);
        flip_both(coefficients);
    }

    void source_forcing(Complex k, Point position, std::span<Complex> forcing) const override {
        solver_->optional<NearSource>()->source_forcing(k, flipped(position), forcing);
        std::ranges::reverse(forcing);
    }
    void interior_forcing(Complex k, Point position, std::span<Complex> forcing) const override {
        solver_->optional<InteriorSource>()->interior_forcing(k, flipped(position), forcing);
        std::ranges::reverse(forcing);
    }
    int interior_source_order(Point position, double wavenumber, double tolerance) const override {
        return solver_->optional<InteriorSource>()->interior_source_order(flipped(position), wavenumber, tolerance);
    }

    std::span<const WallNode> wall_nodes() const override { return nodes_; }
    WallParts wall_parts() const override { return solver_->optional<DirectCoupling>()->wall_parts(); }
    void wall_forcing(Complex k, WallField<const Complex> arriving, ComplexView forcing) const override {
        solver_->optional<DirectCoupling>()->wall_forcing(k, arriving, forcing);
        flip_rows(forcing);
    }
    void scattered_field(Complex k, std::span<const WallNode> nodes, WallField<Complex> field) const override {
        solver_->optional<DirectCoupling>()->scattered_field(k, flipped_nodes(nodes), field);
        flip_columns(field.values);
        flip_columns(field.slopes);
    }

    void wall_force(Complex k, ComplexView force) const override {
        solver_->optional<WallForce>()->wall_force(k, force);
        flip_columns(force);
        for (Index j = 0; j < force.columns; ++j) force(1, j) = -force(1, j);
    }
    double wall_flux(double k, std::span<const Complex> given) const override {
        return solver_->optional<WallFlux>()->wall_flux(k, std::vector(given.rbegin(), given.rend()));
    }

private:
    std::unique_ptr<const Solver> solver_;
    std::vector<WallNode> nodes_;
};

}  // namespace

Solver* mirrored_solver(Solver* solver) {
    return solver == nullptr ? nullptr : new MirroredSolver(solver);
}

}  // namespace gemsem
