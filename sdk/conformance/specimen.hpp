// A body under test, and the groups of checks on it.
#pragma once

#include "checks.hpp"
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

    Specimen(const Body& body, double tolerance, int extra_orders = 0, std::span<const Point> sources = {});

    const Body& body() const { return body_; }
    const Solver& solver() const { return *solver_; }
    int order() const { return order_; }
    Complex wavenumber(Complex z) const { return z / (body_.radius() * body_.largest_index()); }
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

/// Returns whether the geometry can be relied on.
bool check_geometry(const Body& body, Report& report);
void check_analyticity(const Specimen& specimen, Report& report);
void check_near_field(const Specimen& specimen, Report& report);

}  // namespace gemsem::conformance
