// The scaled cylindrical waves in which bodies and the host speak to each other (see scatterer.hpp).
#pragma once

#include "gemsem/bessel.hpp"
#include "gemsem/scatterer.hpp"

namespace gemsem {

/// The radial factors at one wavenumber, for |n| <= order. An object belongs to one thread.
class Waves {
public:
    /// `radius` is the R of the scale. The waves start at r = R.
    Waves(Complex k, double radius, int order);
    /// Moves to the distance r >= 0. The outgoing waves need r > 0.
    void move_to(double r) { move_to(r, order_); }
    /// The same for the orders up to a lower one only.
    void move_to(double r, int order);

    /// h_n J_|n|(kr)
    Complex arriving(int n) const { return times_scale(at_.scaled_j(std::abs(n)), std::abs(n)); }
    /// H_|n|(kr) / h_n
    Complex outgoing(int n) const { return over_scale(at_.scaled_h(std::abs(n)), std::abs(n)); }
    /// R d/dr of each.
    Complex arriving_slope(int n) const { return times_scale(z_ * at_.scaled_j_derivative(std::abs(n)), std::abs(n)); }
    Complex outgoing_slope(int n) const { return over_scale(z_ * at_.scaled_h_derivative(std::abs(n)), std::abs(n)); }

private:
    Complex times_scale(Complex value, int n) const {
        return BesselSequence::unscale(value * scale_[n].value, scale_[n].exponent - at_.exponent(n));
    }
    Complex over_scale(Complex value, int n) const {
        return BesselSequence::unscale(value * scale_[n].inverse, at_.exponent(n) - scale_[n].exponent);
    }

    struct Scale {
        Complex value, inverse;
        int exponent = 0;
    };

    Complex k_;
    Complex z_;  ///< kR
    int order_;
    std::vector<Scale> scale_;
    BesselSequence at_;
};

/// A solver whose near field is its Bessel expansion, and the remainder if it has one.
class BesselSolver : public Solver, public BesselField {
public:
    /// `index` is that of the material inside the circle, or 0 for a solid.
    BesselSolver(double radius, int order, double index) : radius_(radius), order_(order), index_(index) {}

    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override;
    const void* extension(std::string_view name) const override;

protected:
    double radius() const { return radius_; }
    int order() const { return order_; }

private:
    double radius_;
    int order_;
    double index_;
};

/// Whether a point at the distance r lies inside a circle. One on the circle, to rounding, does not.
constexpr bool is_inside(double r, double radius) {
    return r < radius * (1 - 1e-12);
}

}  // namespace gemsem
