// A cylinder is a list of concentric layers, and the field of order n in each is a sum of two Bessel functions.
#pragma once

#include <vector>

#include "gemsem/bessel.hpp"
#include "gemsem/wall_model.hpp"

namespace gemsem::cylinder {

/// It reaches from `radius` inwards to the next layer. The list starts outside, and only its last may be solid.
struct Layer {
    double radius = 0;
    const WallModel* wall = nullptr;

    bool is_fluid() const { return wall->kind() == WallModel::Kind::penetrable; }
};

/// The innermost layer that holds a point at the distance r, or -1 outside. An interface belongs to its outer side.
Index layer_at(std::span<const Layer> layers, double r);

/// A radial function at one radius.
struct RadialValue {
    Complex value;
    Complex slope;  ///< r d/dr
};

/// The coefficients of a regular and a singular wave.
struct Amplitudes {
    Complex regular;
    Complex singular;
};

/// Two independent solutions at one radius.
struct RadialBasis {
    RadialValue regular;
    RadialValue singular;
    Complex inverse_wronskian;

    Amplitudes decompose(RadialValue function) const;
    RadialValue combine(Amplitudes amplitudes) const;
};

/// The waves in one layer of fluid at one wavenumber kappa = index k. With s_n a scale that is analytic in k and has
/// no zeros, the regular wave is s_n(outer) J_n(kappa r) and the singular one is H_n(kappa r) / s_n(inner). Each is
/// largest, and about 1, at its own end of the layer. H_n is of the kind that decays outwards.
class LayerWaves {
public:
    /// For a core, `radii.low` is 0. `damped` selects the scale for Im k > 0.
    LayerWaves(const WallModel& wall, Interval radii, Complex k, int order, bool damped);

    Complex wavenumber() const { return wavenumber_; }
    Complex density() const { return density_; }
    bool is_core() const { return radii_.low == 0; }

    /// s_n J_n and H_n / s_n at one end, with the scale of that end.
    const RadialBasis& at_outer(int n) const { return outer_.bases[n]; }
    const RadialBasis& at_inner(int n) const { return inner().bases[n]; }
    /// s_n(outer) / s_n(inner): the factor by which each wave falls across the layer. It is 1 for a core.
    Complex fall(int n) const;

    /// The values of the regular and the singular wave at a radius, for every order. A core's singular wave is 0.
    std::vector<Amplitudes> values(double r) const;

private:
    /// mantissa 2^exponent
    struct Scale {
        Complex mantissa;
        int exponent = 0;
    };
    struct End {
        std::vector<Scale> scales;
        std::vector<RadialBasis> bases;
    };

    End make_end(double r) const;
    std::vector<Scale> scales_at(double r, const BesselSequence& bessel) const;
    Complex decaying_hankel(const BesselSequence& bessel, int n) const;
    const End& inner() const { return is_core() ? outer_ : inner_; }

    Interval radii_;
    int order_;
    Complex wavenumber_;
    Complex density_;
    bool scaled_by_first_kind_;
    Complex scale_wavenumber_;
    End outer_;
    End inner_;
};

}  // namespace gemsem::cylinder
