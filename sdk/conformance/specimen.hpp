// A body under test, and the groups of checks on it.
#pragma once

#include "checks.hpp"
#include "gemsem/corners.hpp"
#include "gemsem/losses.hpp"
#include "gemsem/matrix.hpp"

namespace gemsem::conformance {

struct OwnedBlocks {
    ComplexMatrix system;
    ComplexMatrix forcing;
    ComplexMatrix outgoing;
};

/// A body with a solver. Wavenumbers are given as z = k R index, for which the solver is good up to |z| = 6.
class Specimen {
public:
    static constexpr double reach = 6;
    /// Of the plane wave that the checks use.
    static constexpr double direction = 0.4;
    /// Its coefficient of J_|n| exp(in theta).
    static Complex plane_wave_coefficient(int n) { return std::polar(1.0, std::abs(n) * pi / 2 - n * direction); }

    /// The solver comes from `make_solver`, or else from Body::make_solver.
    Specimen(const Body& body, double tolerance, int extra_orders = 0, std::span<const Point> sources = {},
             const std::function<Solver*(const Resolution&)>& make_solver = {});

    const Body& body() const { return body_; }
    const Solver& solver() const { return *solver_; }
    int order() const { return order_; }
    Complex wavenumber(Complex z) const { return z / (body_.radius() * body_.largest_index()); }
    const Losses* losses() const { return body_.optional<Losses>(); }
    bool absorbs() const { return losses() != nullptr && losses()->absorbs(); }
    /// At a point that is in no solid.
    ComplexFluid fluid(Point point, Complex z) const;
    /// "k R = ..."
    std::string name(Complex z) const;

    OwnedBlocks blocks(Complex z) const;
    ComplexMatrix near_matrix(Complex z, std::span<const Point> points) const;
    /// h_n for n = -N..N.
    std::vector<Complex> scales(Complex z) const;
    /// Takes the arriving coefficients to the outgoing ones, both without the scale h_n.
    ComplexMatrix transition(Complex z) const;

    /// For a plane wave of height 1 from a fixed direction: the unknowns, and the whole potential.
    ComplexMatrix plane_wave_unknowns(double z) const;
    std::vector<Complex> total_field(double z, std::span<const Point> points) const;

private:
    const Body& body_;
    int order_;
    std::unique_ptr<const Solver> solver_;
};

/// The distance from a point to the nearest contour.
double clearance(const Body& body, Point point);
/// Points in the fluids, from the centre to beyond the enclosing circle, and none very close to a contour.
std::vector<Point> fluid_points(const Body& body);

/// Those that the body lists for a contour.
std::span<const Corner> corners_of(const Body& body, Index contour);
/// The smooth ranges of a contour's parameter that are wall, each side of a thin wall once.
std::vector<Interval> wall_stretches(const Body& body, Index contour);

/// How far the blocks and the near field are from obeying Cauchy's theorem on a small circle about z.
double analyticity_miss(const Specimen& specimen, Complex z);
/// The values of z at which M is singular, as far as Newton's method finds them with Im z in this range.
std::vector<Complex> roots_of_system(const Specimen& specimen, Interval heights);

/// Returns whether the geometry can be relied on.
bool check_geometry(const Body& body, Report& report);
void check_analyticity(const Specimen& specimen, Report& report);
void check_near_field(const Specimen& specimen, Report& report);
void check_extensions(const Specimen& specimen, Report& report);

}  // namespace gemsem::conformance
