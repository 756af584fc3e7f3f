// One run as the methods see it: checked, with its formulas compiled and its plugins made. No text is left to parse.
#pragma once

#include <functional>
#include <optional>

#include "gemsem/quadrature.hpp"
#include "gemsem/root_finder.hpp"
#include "model/geometry.hpp"
#include "model/incident.hpp"

namespace gemsem {

template <class Interface>
struct Plugin {
    std::shared_ptr<const Interface> instance;
    std::string type;
};

/// A function that the user gave. It is concurrent, fills one value per point, and passes on values that are not
/// finite.
using SpaceFunction = std::function<void(std::span<const Point>, std::span<double>)>;

struct InitialData {
    SpaceFunction potential;  ///< f; empty where it is zero
    SpaceFunction rate;       ///< g; empty where it is zero
};

struct HarmonicStage {
    std::vector<double> omega;      ///< positive
    std::vector<double> far_field;  ///< angles
    bool fields = false;            ///< whether to give the field on the grid
};

struct ResonanceStage {
    Rectangle window;  ///< Re omega >= 0 and Im omega <= 0
    std::vector<Plugin<RootFinder>> finders;
    bool fields = true;  ///< whether to give the modes on the grid
    double min_q = 0;    ///< resonances of a lower Q are left out
};

/// Where the integral over frequency runs: along the real axis, or above it.
enum class GemPath { real, damped };

struct GemStage {
    std::optional<double> omega_max;
    std::optional<int> incident_orders;
    Plugin<SpaceQuadrature> space_quadrature;
    Plugin<FrequencyQuadrature> frequency_quadrature;
    bool space_quadrature_stated = false;
    bool frequency_quadrature_stated = false;
    std::optional<GemPath> path;              ///< without one, the cheaper that applies
    std::optional<double> lowpass_frequency;  ///< in cycles per unit of time
};

struct SemStage {
    bool branch_cut = true;
    Plugin<SpaceQuadrature> space_quadrature;
};

struct Probes {
    std::vector<Point> points;
    std::vector<double> times;
    bool wav = false;  ///< whether to save the pressure as sound; the times are then evenly spaced seconds
};

/// Where snapshots, modes and harmonic fields are given. The value at (x[i], y[j]) has the index j * x.size() + i.
struct Grid {
    std::vector<double> x;
    std::vector<double> y;
};

/// What the host uses for its own checks, whatever the case chooses. Set when there is a `gem` or a `sem` stage.
struct DefaultPlugins {
    Plugin<SpaceQuadrature> space_quadrature;
    std::vector<Plugin<RootFinder>> finders;
};

/// The fluid is above it.
struct Ground {
    double y = 0;
    bool soft = false;
};

struct Case {
    std::string title;
    Medium medium;
    bool si_units = false;
    std::vector<PlacedBody> bodies;  ///< their enclosing circles are apart
    std::optional<Ground> ground;
    std::optional<InitialData> initial;
    std::vector<Incident> incident;   ///< their waves add
    std::optional<Rectangle> domain;  ///< set if there are initial data
    double tolerance = 1e-6;
    bool tolerance_stated = false;

    std::optional<HarmonicStage> harmonic;     ///< has an incident wave
    std::optional<ResonanceStage> resonances;  ///< has bodies
    std::optional<GemStage> gem;               ///< has initial data, a signal or both
    std::optional<SemStage> sem;               ///< has initial data and resonances

    Probes probes;
    std::vector<double> snapshot_times;
    Grid grid;  ///< empty if nothing is asked for on it
    DefaultPlugins defaults;
};

}  // namespace gemsem
