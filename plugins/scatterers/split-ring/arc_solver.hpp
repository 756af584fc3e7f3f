// The thin ring by Galerkin's method on its wall. Unlike RingSolver, it needs the arriving wave on the wall alone, so
// it serves soft walls, short walls, close neighbours and close sources.
//
// Lengths are in radii, z = kR, G = (i/4) H_0(z |x - y|), and the wall is theta = pi + beta cos(tau).
//
//   soft   u = integral of G sigma dtau,  with sigma = sum x_p cos(p tau).  The equation is u + u_arriving = 0.
//   hard   u = integral of dG/dn(y) mu ds,  with the jump mu = sum x_p sin((p + 1) tau).  The equation is
//          du/dn + du_arriving/dn = 0. Its derivative along any unit vector v is Maue's (1949),
//
//              du/dv = z^2 integral of G mu (v . n) ds + d/dt integral of G (dmu/ds) ds,
//
//          where t is v turned anticlockwise by a right angle.
//
// Both bases have the square-root behaviour of the tips, so they converge geometrically.
#pragma once

#include "arc_rule.hpp"
#include "gemsem/corners.hpp"
#include "gemsem/direct_coupling.hpp"
#include "gemsem/green.hpp"

namespace split_ring {

struct Ring {
    double radius = 0;
    double half_opening = 0;
    bool soft = false;

    /// beta: half the angle of the wall
    double half_wall() const { return pi - half_opening; }
};

class ArcSolver final : public Solver, public BesselField, public NearSource, public DirectCoupling, public WallForce {
public:
    /// How many functions the opening, the sources and the neighbours (if any) add to those that the wavelength needs.
    static double added_functions(const Ring& ring, const Resolution& resolution, const Surroundings* surroundings);

    ArcSolver(const Ring& ring, const Resolution& resolution, double added);

    Index unknowns() const override { return functions_; }
    void blocks(Complex k, const Blocks& blocks) const override;
    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override;
    const void* extension(std::string_view name) const override;

    void interior(Complex k, ComplexView coefficients) const override;
    bool has_remainder() const override { return true; }
    void add_remainder(Complex k, std::span<const Point> points, ComplexView field) const override;
    void source_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    void wall_force(Complex k, ComplexView force) const override;

    std::span<const WallNode> wall_nodes() const override { return nodes_; }
    WallParts wall_parts() const override { return {.values = ring_.soft, .slopes = !ring_.soft}; }
    void wall_forcing(Complex k, WallField<const Complex> arriving, ComplexView forcing) const override;
    void scattered_field(Complex k, std::span<const WallNode> nodes, WallField<Complex> field) const override;

private:
    /// A row for each point and a column for each node.
    struct Kernels {
        ComplexMatrix value;
        ComplexMatrix radial;
        Matrix<Point> laplace;
    };

    Kernels kernels_at(const GreenTable& table, std::span<const Point> points) const;
    Index orders() const { return 2 * order_ + 1; }
    /// It holds the sign of the right-hand side too.
    Complex row_scale(Index q, Complex k) const;
    void fill_system(Complex k, ComplexView system) const;
    /// C outside the circle, or D inside it.
    void fill_series(Complex k, bool inside, ComplexView coefficients) const;

    Ring ring_;
    int order_;
    Index functions_;
    ArcRule rule_;
    std::vector<WallNode> nodes_;
    RealMatrix density_;        ///< nodes x functions: sigma, or mu ds/dtau
    RealMatrix jump_slope_;     ///< nodes x functions: (dmu/ds) ds/dtau, for a hard wall
    ComplexMatrix fourier_;     ///< orders x functions: the integral of the density times exp(in theta)
    ArcRule::Weights on_wall_;  ///< at the first half of the nodes; the wall's symmetry gives the rest
};

}  // namespace split_ring
