// Quadrature rules in space and in frequency. Nothing here is called concurrently unless it says so.
#pragma once

#include "gemsem/contour.hpp"
#include "gemsem/plugin.hpp"

namespace gemsem {

/// The host's side of a space quadrature: it describes the integrand and receives the nodes.
class SpaceProblem {
public:
    virtual Rectangle domain() const = 0;
    /// The part of the domain outside which the integrand is negligible.
    virtual Rectangle support() const = 0;
    /// The integrand is smooth on each side of these. They cross neither themselves nor each other, but may cross the
    /// edges of the domain or lie outside it.
    virtual std::span<const Contour* const> contours() const = 0;
    virtual bool is_solid(Point point) const = 0;
    /// Near this point the integrand varies no faster than a plane wave of this wavenumber. It is positive, and
    /// changes little within one of its own wavelengths.
    virtual double wavenumber(Point point) const = 0;
    /// The error allowed, relative to the integral of the integrand's modulus.
    virtual double tolerance() const = 0;

    /// Receives a node, which lies in no solid.
    virtual void add_node(Point point, double weight) = 0;

protected:
    ~SpaceProblem() = default;
};

class SpaceQuadrature : public Component {
public:
    static constexpr PluginKind kind = PluginKind::space_quadrature;

    /// Adds nodes for the integral over the domain less the solids.
    virtual void place_nodes(SpaceProblem& problem) const = 0;
    /// About how many nodes `place_nodes` would add, found quickly: a run that cannot fit in memory is refused.
    virtual double expected_nodes(const SpaceProblem& problem) const = 0;
};

/// Asks for the integral of F(omega) exp(-i omega t) over (0, omega_max]. F has several components, may have a
/// logarithmic singularity at 0, and has poles at the resonances and their mirror images.
struct FrequencyProblem {
    double omega_max = 0;
    double tolerance = 0;                 ///< the absolute error allowed in each component, at any time
    double delay = 0;                     ///< away from poles, F varies no faster than exp(i omega delay)
    std::span<const Complex> resonances;  ///< those known, perhaps none; valid during `make_rule` only
};

/// One integration. The host evaluates F at `pending`, passes the values to `accept`, and repeats until nothing is
/// pending. A span lives until the next `accept`.
class FrequencyRule : public Component {
public:
    virtual std::span<const double> pending() const = 0;
    /// A row per component and a column per pending frequency.
    virtual void accept(ConstComplexView values) = 0;

    /// The final nodes, ascending. Each was pending at some time.
    virtual std::span<const double> nodes() const = 0;
    /// One weight per node, the factor exp(-i omega t) included. Concurrent.
    virtual void weights(double time, std::span<Complex> weights) const = 0;
    /// The time after which a sampled rule repeats. It is infinite for a rule that is valid at all times; the host
    /// then takes the sharpest poles out of F and integrates them exactly.
    virtual double alias_time() const = 0;
    /// The estimated absolute error, at any time. Asked only of a rule whose alias time is infinite.
    virtual double error() const = 0;
};

class FrequencyQuadrature : public Component {
public:
    static constexpr PluginKind kind = PluginKind::frequency_quadrature;

    /// The caller deletes the rule.
    virtual FrequencyRule* make_rule(const FrequencyProblem& problem) const = 0;
    /// Whether a case that uses this quadrature must search for resonances.
    virtual bool needs_resonances() const { return false; }
};

}  // namespace gemsem
