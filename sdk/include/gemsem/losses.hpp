// How a body declares that it absorbs, or that its walls and fluids depend on the frequency.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

/// A fluid at one wavenumber k. Its potential obeys Helmholtz's equation at the wavenumber `index` k, its velocity is
/// the potential's gradient, and its pressure is i omega `density` (the density outside) times the potential.
struct ComplexFluid {
    Complex index = 1;
    Complex density = 1;
};

/// Optional on a Body. Without it, a body is taken to conserve energy and to have the fluids of Body::material.
/// With it, Body::material gives their limits at high frequency, which fix the speed of a wave front.
/// `WallModel` implements it. Every function is concurrent, and what it returns lives as long as the body.
class Losses {
public:
    static constexpr std::string_view id = "gemsem.losses/1";

    /// Whether the body takes energy from a wave of real frequency. It must never give any.
    virtual bool absorbs() const = 0;
    /// The name of a parameter whose value has no causal response in time, or nothing if the body is causal.
    virtual std::string_view noncausal_parameter() const = 0;
    /// The body's own fluid at a point of it, in the body's frame.
    virtual ComplexFluid fluid(Point point, Complex k) const = 0;
    /// Rectangles in the plane of k, with Im k <= 0, that hold the poles and branch cuts of the body's fluids and the
    /// places where its resonances crowd without end. They may have no width, and may be infinite. The host seeks no
    /// resonance there, and a solver from Body::make_solver need not be analytic there or in their mirror images.
    virtual std::span<const Rectangle> singular_regions() const = 0;
    /// A window of k may hold resonances that vary faster along the wall than largest_index() |k| suggests, such as
    /// surface waves. This is the largest wavenumber of those, or 0; the host then resolves as for that one.
    virtual double resonant_wavenumber(const Rectangle& /*window*/) const { return 0; }

protected:
    ~Losses() = default;
};

/// Optional on a Solver. Without it, the host takes for absorbed whatever power is missing from the far field, and so
/// cannot check the one against the other.
class WallFlux {
public:
    static constexpr std::string_view id = "gemsem.wall-flux/1";

    /// The net flux of energy into the body for these unknowns: -Im of the integral of conj(phi) d(phi)/dn over the
    /// walls, with phi the total potential in the ambient fluid and n the normal into that fluid. Concurrent.
    virtual double wall_flux(double k, std::span<const Complex> unknowns) const = 0;

protected:
    ~WallFlux() = default;
};

}  // namespace gemsem
