// The boundary integral equation of a curve. The unknowns are the density of the scattered field at the nodes, and
// for a penetrable body that of the field inside after them.
#pragma once

#include <memory>

#include "close_weights.hpp"
#include "gemsem/wall.hpp"

namespace curve {

class CurveSolver final : public Solver, public NearSource {
public:
    /// Adds nodes until more of them no longer change the densities of trial waves.
    static std::unique_ptr<CurveSolver> resolve(const Outline& outline, Wall wall, const Resolution& resolution);

    CurveSolver(const Outline& outline, Wall wall, const Resolution& resolution, Index nodes);

    Index unknowns() const override { return (penetrable() ? 2 : 1) * boundary_.size(); }
    void blocks(Complex k, const Blocks& blocks) const override;
    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override;
    void source_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    const void* extension(std::string_view name) const override;

private:
    bool penetrable() const { return wall_.kind == Wall::Kind::penetrable; }
    Layer layer(Side side, Complex k) const;
    void fill_system(Complex k, ComplexView system) const;
    /// Enters an arriving wave's value and |z'| times its normal derivative at node j.
    void set_forcing(Index j, Complex value, Complex slope, std::span<Complex> forcing) const;
    /// The Fourier coefficients of those densities, a column each.
    ComplexMatrix trial_harmonics(const Resolution& resolution) const;

    const Outline& outline_;
    Wall wall_;
    int order_;
    Boundary boundary_;
    CloseWeights close_weights_;
    double slope_scale_;  ///< brings the rows of the hypersingular operator to about 1
};

}  // namespace curve
