// The host's view of the equations on a mesh.
#pragma once

#include <memory>

#include "gemsem/corners.hpp"
#include "gemsem/own_fluid.hpp"
#include "potentials.hpp"

namespace gemsem::outline {

/// Its unknowns are those of the equations, and then the strength of each line source in the body's own fluid.
class BoundarySolver final : public Solver,
                             public NearSource,
                             public InteriorSource,
                             public WallForce,
                             public WallFlux,
                             public DirectCoupling {
public:
    /// The wall and the mesh's chain must outlive it.
    BoundarySolver(std::shared_ptr<const Mesh> mesh, const WallModel& wall, const Resolution& resolution,
                   Region region);

    Index unknowns() const override { return equations_.unknowns() + std::ssize(interior_sources_); }
    void blocks(Complex k, const Blocks& blocks) const override;
    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override;
    const void* extension(std::string_view name) const override;

    void source_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    void interior_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    void wall_force(Complex k, ComplexView force) const override;
    double wall_flux(double k, std::span<const Complex> solution) const override;

    std::span<const WallNode> wall_nodes() const override { return wall_nodes_; }
    WallParts wall_parts() const override { return wall_parts_; }
    void wall_forcing(Complex k, WallField<const Complex> arriving, ComplexView forcing) const override;
    void scattered_field(Complex k, std::span<const WallNode> nodes, WallField<Complex> field) const override;

private:
    /// Adds the field of one side, with that of the interior sources, but without the sign of the side.
    void add_field(const Side& side, const Targets& targets, WallField<Complex> field) const;

    std::shared_ptr<const Mesh> mesh_;
    Equations equations_;
    double radius_;
    int order_;
    std::vector<Point> interior_sources_;  ///< in units of the radius
    std::vector<WallNode> wall_nodes_;
    WallParts wall_parts_;
};

}  // namespace gemsem::outline
