// Cases drawn from a seed. Each is drawn at speed 1 near the origin, and written in other units at another place.
#pragma once

#include <random>

#include "support/exact_waves.hpp"

namespace gemsem::test {

/// The same numbers on every machine, which the standard distributions do not promise.
class Dice {
public:
    explicit Dice(std::uint32_t seed) : engine_(seed) { engine_.discard(10); }

    double between(double low, double high) { return low + (high - low) * std::ldexp(engine_(), -32); }
    double log_between(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
    int below(int count) { return static_cast<int>(between(0, count)); }
    bool chance(double share) { return between(0, 1) < share; }
    Point at_distance(double low, double high) {
        const double distance = log_between(low, high);
        return polar_point(distance, between(0, 2 * pi));
    }

private:
    std::mt19937 engine_;
};

struct Disc {
    Point centre;
    double radius = 0;
};

struct DrawnCase {
    explicit DrawnCase(std::uint32_t seed);

    Dice dice;
    double length_unit = 1;
    double speed = 1;
    double strength = 1;  ///< the unit of the potential
    Point shift;
    double tolerance = 0;
    std::string path;  ///< empty for the default

    ExactScene scene;
    std::vector<std::string> scatterers;  ///< as JSON
    std::vector<Disc> discs;              ///< that hold them
    /// Added to each pulse's signal, as a formula in T, the time at speed 1.
    std::string later_signal;
    std::vector<Point> probes;
    std::vector<double> times;
    std::optional<Rectangle> grid;  ///< with snapshots at all the times

    void add_exact_cylinder();
    /// Up to three bodies of any bundled type.
    void add_bodies();
    /// A pulse that passes the origin at about the returned time.
    double add_pulse(bool is_line_source);
    void add_bump(double least_clearance);
    /// Around the bodies, from before `arrival` until well after it.
    void add_results(double arrival);

    /// How far a Gaussian reaches, in widths, before it cannot matter.
    double gaussian_reach() const { return std::sqrt(-std::log(tolerance / 1000)); }
    bool is_clear(Point point, double margin) const;
    /// The case, without its outer braces.
    std::string keys() const;

private:
    std::string place(Point point) const;
    std::string wall_keys();
    std::string incident_keys() const;
    std::string initial_keys() const;
};

}  // namespace gemsem::test
