// One run as the methods see it: checked, with its formulas compiled and its plugins made. No text is left to parse.
#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "case/geometry.hpp"
#include "gemsem/quadrature.hpp"
#include "gemsem/root_finder.hpp"

namespace gemsem {

template <class Interface>
struct Plugin {
    std::shared_ptr<const Interface> instance;
    std::string type;
};

/// Functions that the user gave. They are concurrent, fill one value per argument, and pass on values that are not
/// finite.
using SpaceFunction = std::function<void(std::span<const Point>, std::span<double>)>;
using TimeFunction = std::function<void(std::span<const double>, std::span<double>)>;

struct InitialData {
    SpaceFunction potential;  ///< f; empty where it is zero
    SpaceFunction rate;       ///< g; empty where it is zero
};

struct PlaneWave {
    double direction = 0;
};

struct LineSource {
    Point position;
};

using Source = std::variant<PlaneWave, LineSource>;

struct Incident {
    Source source;
    TimeFunction signal;  ///< for t >= 0; empty if the wave is only harmonic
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
};

struct GemStage {
    std::optional<double> omega_max;
    std::optional<int> incident_orders;
    Plugin<SpaceQuadrature> space_quadrature;
    Plugin<FrequencyQuadrature> frequency_quadrature;
};

struct SemStage {
    bool branch_cut = true;
    Plugin<SpaceQuadrature> space_quadrature;
};

struct Probes {
    std::vector<Point> points;
    std::vector<double> times;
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

struct Case {
    std::string title;
    Medium medium;
    std::vector<PlacedBody> bodies;  ///< their enclosing circles are apart
    std::optional<InitialData> initial;
    std::optional<Incident> incident;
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
