// One cylinder, with its layers.
#pragma once

#include "gemsem/damping.hpp"
#include "gemsem/direct_coupling.hpp"
#include "layer.hpp"

namespace gemsem::cylinder {

class Cylinder final : public Body, public DampedSolvers, public CoupledSolvers, public Losses {
public:
    /// The layers' walls must outlive the cylinder.
    Cylinder(Point centre, std::vector<Layer> layers);

    Placement placement() const override { return {centre_}; }
    double radius() const override { return layers_.front().radius; }
    std::span<const double> shape() const override { return shape_; }
    std::span<const Contour* const> contours() const override { return contours_; }
    Material material(Point point) const override;
    double largest_index() const override;
    int order(double wavenumber, double tolerance) const override;
    const void* extension(std::string_view name) const override;

    Solver* make_solver(const Resolution& resolution) const override;
    Solver* make_damped_solver(const Resolution& resolution) const override;
    Solver* make_coupled_solver(const Resolution& resolution, const Surroundings& surroundings) const override;

    bool absorbs() const override;
    std::string_view noncausal_parameter() const override;
    ComplexFluid fluid(Point point, Complex k) const override;
    std::span<const Rectangle> singular_regions() const override { return singular_regions_; }
    double resonant_wavenumber(const Rectangle& window) const override;

private:
    Point centre_;
    std::vector<Layer> layers_;
    std::vector<Circle> circles_;
    std::vector<const Contour*> contours_;
    std::vector<double> shape_;
    std::vector<Rectangle> singular_regions_;
};

}  // namespace gemsem::cylinder
