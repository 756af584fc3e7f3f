// The orders of a cylinder do not mix, so its blocks are diagonal.
//
// The first unknown of each order is the amplitude of the regular solution (radial_solutions.hpp). Each line source in
// the cylinder's own fluid adds two: the amplitude of its SourceSolution, and its strength, which is the same in all
// orders.
#pragma once

#include "gemsem/decoupled_orders.hpp"
#include "gemsem/own_fluid.hpp"
#include "radial_solutions.hpp"

namespace gemsem::cylinder {

class CylinderSolver final : public Solver,
                             public BesselField,
                             public DecoupledOrders,
                             public ExteriorSeries,
                             public InteriorSource,
                             public WallFlux {
public:
    /// The layers must outlive the solver.
    CylinderSolver(std::span<const Layer> layers, const Resolution& resolution, bool damped);

    Index unknowns() const override { return orders() * unknowns_per_order(); }
    void blocks(Complex k, const Blocks& blocks) const override { expand_order_blocks(*this, k, blocks); }
    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override;
    const void* extension(std::string_view name) const override;

    void order_blocks(Complex k, const Blocks& blocks) const override;
    void order_interior(Complex k, ComplexView coefficients) const override;
    void interior(Complex k, ComplexView coefficients) const override { expand_order_interior(*this, k, coefficients); }
    void interior_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    int interior_source_order(Point position, double wavenumber, double tolerance) const override;
    double wall_flux(double k, std::span<const Complex> unknowns) const override;

private:
    Index orders() const { return 2 * order_ + 1; }
    Index unknowns_per_order() const { return 1 + 2 * std::ssize(sources_); }
    Index regular_unknown(int n) const { return (order_ + n) * unknowns_per_order(); }
    Index source_unknown(Index source, int n) const { return regular_unknown(n) + 1 + 2 * source; }
    Index strength_unknown(Index source, int n) const { return source_unknown(source, n) + 1; }
    RadialSolutions solutions_at(Complex k) const { return {layers_, k, order_, damped_}; }
    /// C, as one row.
    void outgoing_block(Complex k, const RadialSolutions& solutions, ComplexView outgoing) const;
    void field_outside(Complex k, const RadialSolutions& solutions, std::span<const Point> points,
                       ComplexView field) const;
    void field_inside(const RadialSolutions& solutions, std::span<const Point> points, ComplexView field) const;

    std::span<const Layer> layers_;
    int order_;
    bool damped_;
    std::vector<Point> sources_;  ///< those in the cylinder's own fluid
};

}  // namespace gemsem::cylinder
