// The fast solver for a smooth, lossless curve that is neither slender nor close to anything. There, equally spaced
// nodes beat the outline body's panels several times over (tests/benchmarks/outlines.py). The unknowns are the density
// of the scattered field at the nodes, and for a penetrable body that of the field inside after them.
#pragma once

#include <memory>

#include "close_weights.hpp"
#include "gemsem/wall_model.hpp"

namespace curve {

/// What the solver knows of its body, which outlives it.
struct SmoothBody {
    const Body& body;
    const WallModel& wall;
    const Series& series;  ///< anticlockwise, in the body's frame and in units of its radius
    bool is_damped = false;
};

class CurveSolver final : public Solver, public NearSource {
public:
    /// Adds nodes until more of them no longer change the densities of trial waves. Null if panels would be cheaper.
    static std::unique_ptr<CurveSolver> resolve(const SmoothBody& curve, const Resolution& resolution);

    CurveSolver(const SmoothBody& curve, const Resolution& resolution, Index nodes);

    Index unknowns() const override { return (penetrable() ? 2 : 1) * boundary_.size(); }
    void blocks(Complex k, const Blocks& blocks) const override;
    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override;
    void source_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    const void* extension(std::string_view name) const override;

private:
    bool penetrable() const { return wall_.kind() == WallModel::Kind::penetrable; }
    Layer layer(Side side, Complex k) const;
    void fill_system(Complex k, ComplexView system) const;
    /// Enters an arriving wave's value and |z'| times its normal derivative at node j.
    void set_forcing(Index j, Complex value, Complex slope, std::span<Complex> forcing) const;
    /// The Fourier coefficients of those densities, a column each.
    ComplexMatrix trial_harmonics(const Resolution& resolution) const;

    const Body& body_;
    const WallModel& wall_;
    bool is_damped_;
    int order_;
    Boundary boundary_;
    CloseWeights close_weights_;
    double slope_scale_;  ///< brings the rows of the hypersingular operator to about 1
};

}  // namespace curve
