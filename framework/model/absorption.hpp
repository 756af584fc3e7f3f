// Whether a case's bodies absorb. The GEM on the real axis expands in the eigenfunctions of a system that conserves
// energy, so it cannot serve one that does.
#pragma once

#include <optional>

#include "gemsem/losses.hpp"
#include "model/case.hpp"

namespace gemsem {

/// Whether the body says that it absorbs.
bool declares_absorption(const PlacedBody& placed);

struct Absorber {
    Index body = 0;
    bool declared = true;  ///< false if its plugin lacks `Losses`, and the loss was measured
};

/// The first body that absorbs. One without `Losses` is solved alone at a few wavenumbers up to this one, and counts
/// if it loses more of a wave's energy than the case's tolerance allows. Throws PluginError if it gains energy, and
/// InputError if the case has a stage in time and the loss is not causal.
std::optional<Absorber> find_absorber(const Case& problem, double wavenumber);

/// The same among the bodies without `Losses` alone.
std::optional<Absorber> find_undeclared_absorber(const Case& problem, double wavenumber);

/// For messages: "scatterers[1] absorbs", or that its plugin does so without saying it.
std::string describe_absorber(const Case& problem, const Absorber& absorber);

/// The fluid at a point that is in no solid, at the wavenumber k. Concurrent.
ComplexFluid fluid_at(std::span<const PlacedBody> bodies, const Location& location, Point point, Complex k);

/// The window of the case's resonances in the plane of k.
Rectangle wavenumber_window(const Case& problem);

/// The largest Losses::resonant_wavenumber in that window.
double resonant_wavenumber(const Case& problem);

}  // namespace gemsem
