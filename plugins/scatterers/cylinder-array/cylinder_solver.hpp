// The orders of a cylinder do not mix, so its blocks are diagonal.
//
// The first 2N + 1 unknowns are the amplitudes of the regular solutions (radial_solutions.hpp). Each line source in
// the cylinder's own fluid adds 2N + 1 amplitudes of its SourceSolution, and then its strength.
#pragma once

#include "gemsem/own_fluid.hpp"
#include "radial_solutions.hpp"

namespace gemsem::cylinder {

class CylinderSolver final : public Solver,
                             public BesselField,
                             public ExteriorSeries,
                             public InteriorSource,
                             public WallFlux {
public:
    /// The layers must outlive the solver.
    CylinderSolver(std::span<const Layer> layers, const Resolution& resolution, bool damped);

    Index unknowns() const override { return first_unknown(std::ssize(sources_)); }
    void blocks(Complex k, const Blocks& blocks) const override;
    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override;
    const void* extension(std::string_view name) const override;

    void interior(Complex k, ComplexView coefficients) const override;
    void interior_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    int interior_source_order(Point position, double wavenumber, double tolerance) const override;
    double wall_flux(double k, std::span<const Complex> unknowns) const override;

private:
    Index orders() const { return 2 * order_ + 1; }
    /// Of a source's unknowns.
    Index first_unknown(Index source) const { return orders() + source * (orders() + 1); }
    Index strength_unknown(Index source) const { return first_unknown(source) + orders(); }
    RadialSolutions solutions_at(Complex k) const { return {layers_, k, order_, damped_}; }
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
