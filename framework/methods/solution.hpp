// A field in time, as a sum of expansions. It can be asked for more points and times, with no new solve.
#pragma once

#include <limits>

#include "methods/data/travel_times.hpp"
#include "methods/expansion.hpp"

namespace gemsem {

/// The times for which one wave of a solution holds. They were planned for the first result that the wave reaches, so
/// at a point that it reaches sooner they are all that much earlier.
struct Coverage {
    Emitter emitter;
    double planned_travel = 0;                                   ///< to that result
    double last_time = std::numeric_limits<double>::infinity();  ///< there
    double most_lead = std::numeric_limits<double>::infinity();  ///< how much sooner a point may be reached
    std::optional<FreeRegion> holds_in;                          ///< if it does not hold everywhere
};

class Solution {
public:
    /// What the run's estimate rests on.
    struct Validity {
        std::vector<Coverage> coverage;
        /// If set, the accuracy was judged in this region, and cannot be told from the waves elsewhere.
        std::optional<Rectangle> judged_in;
        double peak = 1;
        double error = 0;  ///< relative to the peak
    };

    Solution(const Case& problem, std::vector<Expansion> terms, Validity validity);

    std::span<const Expansion> terms() const { return terms_; }
    Traces at_probes() const;
    /// Throws InputError for a time that the solution does not hold for, and warns where it may miss the tolerance.
    Evaluation evaluate(std::span<const Point> points, std::span<const double> times) const;

private:
    void require_coverage(std::span<const Point> points, std::span<const double> times) const;
    void add_term(const Expansion& term, const ComplexMatrix& at_points, std::span<const Point> points,
                  std::span<const Location> locations, std::span<const double> times, Traces& traces) const;

    Case problem_;
    std::vector<Expansion> terms_;
    Validity validity_;
};

/// Whether the density at the location depends on the frequency, as that of a lossy fluid does.
bool has_dispersive_density(const Case& problem, const Location& location);

}  // namespace gemsem
