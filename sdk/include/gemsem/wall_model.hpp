// All the wall keys, the lossy ones included: "wall", "material", "impedance" and "porous".
//
//     constexpr auto parameters = with_wall_parameters(std::array{Parameter{.name = "radius", ...}});
//     const WallModel wall(arguments);
//
// With n the normal out of the body, the potential outside obeys one of
//
//     hard         d(phi)/dn = 0
//     soft         phi = 0
//     impedance    impedance(k) d(phi)/dn + i k phi = 0
//     penetrable   phi = density(k) phi_inside   and   d(phi)/dn = d(phi_inside)/dn
//
// and inside a penetrable body the wavenumber is index(k) k. Return the model from Body::extension for `Losses::id`.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "gemsem/losses.hpp"
#include "gemsem/wall.hpp"

namespace gemsem {

constexpr Parameter optional_number(std::string_view name, std::string_view help, Range range = {}) {
    return {.name = name, .help = help, .fallback = no_value, .range = range};
}

inline constexpr std::array wall_parameters{
    wall_parameter,
    speed_parameter,
    density_parameter,
    optional_number("material.flow_resistivity", "a drag: adds i flow_resistivity / omega to the density", {.low = 0}),
    optional_number("material.speed_loss", "multiplies the speed by 1 - i speed_loss; not causal", {.low = 0}),
    optional_number("material.density_loss", "multiplies the density by 1 + i density_loss; not causal", {.low = 0}),
    optional_number("impedance.resistance",
                    "of the wall's impedance, Z = resistance - i (reactance + omega mass - stiffness / omega)"),
    optional_number("impedance.reactance", "a constant one, positive for a mass; not causal"),
    optional_number("impedance.mass", "per unit area"),
    optional_number("impedance.stiffness", "per unit area"),
    optional_number("porous.porosity", "of a Johnson-Champoux-Allard fluid; at most 1", positive),
    optional_number("porous.flow_resistivity", "in Pa s / m^2", positive),
    optional_number("porous.tortuosity", "its limit at high frequency", {.low = 1}),
    optional_number("porous.viscous_length", "in m", positive),
    optional_number("porous.thermal_length", "in m", positive),
    optional_number("porous.viscosity", "of the air, in Pa s; 1.84e-5 if left out", positive),
    optional_number("porous.prandtl", "the air's Prandtl number; 0.71 if left out", positive),
    optional_number("porous.heat_ratio", "the air's ratio of specific heats; 1.4 if left out", {.low = 1}),
};

/// A plugin's own parameters, followed by `wall_parameters`.
template <std::size_t Count>
constexpr auto with_wall_parameters(const std::array<Parameter, Count>& own) {
    std::array<Parameter, Count + wall_parameters.size()> all{};
    std::copy(wall_parameters.begin(), wall_parameters.end(), std::copy(own.begin(), own.end(), all.begin()));
    return all;
}

/// The functions of k are analytic for Re k > 0 and for Im k > 0. On the negative imaginary axis they give the limit
/// from the right. All are relative to the medium outside. Concurrent.
class WallModel final : public Losses {
public:
    enum class Kind { hard, soft, impedance, penetrable };

    /// A hard or a soft wall.
    explicit WallModel(Kind kind = Kind::hard);
    /// For a plugin that declares `wall_parameters`, each with `prefix` before its name. Refuses keys that contradict
    /// each other, and a wall that would give energy.
    explicit WallModel(const Arguments& arguments, std::string_view prefix = "");

    Kind kind() const { return kind_; }
    /// For Body::material: a solid, or the fluid's real index and density at high frequency.
    const Material& inside() const { return inside_; }
    /// Numbers that fix the wall, for Body::shape.
    std::vector<double> shape() const;

    /// Z / (density x speed), for Kind::impedance. It may be 0, so do not divide by it.
    Complex impedance(Complex k) const;
    /// The same with the modulus of each term: for real k it bounds |impedance(k)|, and for Re k >= 0 it is analytic
    /// with a real part of at least 0. Use it to scale rows.
    Complex impedance_scale(Complex k) const;

    /// For Kind::penetrable.
    ComplexFluid fluid(Complex k) const;
    Complex index(Complex k) const { return fluid(k).index; }
    Complex density(Complex k) const { return fluid(k).density; }
    /// Whether the fluid differs from `inside()`, by being complex or by depending on k.
    bool has_lossy_fluid() const { return kind_ == Kind::penetrable && absorbs(); }
    /// What a discretisation must resolve: the largest |index(k) k| for |k| <= wavenumber, and 0 for a solid.
    double inner_wavenumber(double wavenumber) const;

    bool absorbs() const override;
    std::string_view noncausal_parameter() const override { return noncausal_parameter_; }
    ComplexFluid fluid(Point /*point*/, Complex k) const override { return fluid(k); }
    std::span<const Rectangle> singular_regions() const override { return singular_regions_; }
    double resonant_wavenumber(const Rectangle& window) const override;
    /// For Body::extension.
    const Losses* losses() const { return this; }

private:
    class Keys;

    /// 1 + (i rate / k) sqrt(1 - i k / transition), the form of each half of the Johnson-Champoux-Allard model.
    struct Relaxation {
        double rate = 0;
        double transition = 1;

        Complex operator()(Complex k) const;
    };
    struct Pores {
        Relaxation viscous;
        Relaxation thermal;
        double heat_ratio = 1;
    };

    void read_impedance(const Keys& keys, Medium medium);
    void mark_surface_waves();
    void read_material(const Keys& keys, Medium medium);
    void read_porous(const Keys& keys, Medium medium);

    Kind kind_ = Kind::hard;
    Material inside_{Material::Kind::solid};
    // impedance(k) = resistance - i (reactance + k mass - stiffness / k)
    double resistance_ = 0;
    double reactance_ = 0;
    double mass_ = 0;
    double stiffness_ = 0;
    // density(k) = inside.density (1 + i density_loss + i drag / k)
    double drag_ = 0;
    double speed_loss_ = 0;
    double density_loss_ = 0;
    std::optional<Pores> pores_;
    std::string noncausal_parameter_;
    std::vector<Rectangle> singular_regions_;
};

}  // namespace gemsem
