// A panel is a stretch of a segment on which the unknowns are polynomials in a parameter t from 0 to 1:
//
//     x = anchor + width t^power.
//
// At a corner the field is a sum of powers r^nu of the distance. The anchor of a panel there is the corner, and with
// a power p they become t^(p nu), which a polynomial of low degree matches. This is Kress's substitution (Numer. Math.
// 58, 1990), on one panel. It takes the place of a mesh that is graded over many levels.
#pragma once

#include "chain.hpp"

namespace gemsem::outline {

/// A singularity in the complex plane of a panel's t.
struct Singularity {
    double t = 0;         ///< the nearest point of [0, 1]
    double distance = 0;  ///< from there
    Complex offset;       ///< from there
};

/// The parameter rho of the Bernstein ellipse around [-1, 1] that passes through z. The Legendre coefficients of a
/// function that is singular at z fall like rho^-n.
double bernstein_radius(Complex z);

struct Panel {
    const Segment* segment = nullptr;
    double anchor = -1;
    double width = 2;  ///< negative if t runs against the chain
    int power = 1;
    Point first;  ///< at t = 0; neighbours share their ends to the last bit
    Point last;   ///< at t = 1
    int degree = 0;

    friend bool operator==(const Panel&, const Panel&) = default;

    /// 1 if t runs with the chain, and -1 if not.
    double sense() const { return width > 0 ? 1 : -1; }
    /// A bound on its length.
    double size() const { return segment->top_speed() * std::abs(width); }
    Point middle() const { return segment->point(anchor + width / 2); }

    /// The segment's x.
    double parameter(double t) const;
    /// x(t + step) - x(t), to full relative accuracy.
    double parameter_step(double t, double step) const;
    /// As an offset from the nearer end.
    Position position(double t) const;
    /// The normal on the right of the chain, times the length per unit of t.
    Point normal(double t) const;

    /// Where a kernel that is singular at the target is singular as a function of t.
    Singularity singularity(const Position& target) const;
    /// The same for a target at this distance beside the point x = anchor + width fraction.
    Singularity singularity_beside(double fraction, double distance) const;
    /// The target, as seen from the point at t.
    Point offset_to(const Position& target, double t) const;

    /// The panels on each side of x = anchor + width fraction, in the chain's order.
    std::array<Panel, 2> split(double fraction) const;
};

inline double bernstein_radius(const Singularity& singularity) {
    return bernstein_radius(2.0 * (singularity.t + singularity.offset) - 1.0);
}

}  // namespace gemsem::outline
