// A first look at the initial data: where they are, how large, how fine, and whether they meet a wall or an edge.
#pragma once

#include <array>

#include "methods/data/spectrum_tail.hpp"
#include "model/case.hpp"
#include "model/error_budget.hpp"

namespace gemsem {

/// Relative to the data's peak.
struct WallContact {
    double size = 0;     ///< of the data on the walls
    double focused = 0;  ///< the most that a front of that size can grow to by the last time asked for
    double focused_ever = 0;
};

struct Survey {
    ErrorBudget budget;  ///< relative to `peak`; tighter than the case's where a filter leaves little of that
    Rectangle support;   ///< outside it the data are negligible
    double peak = 0;     ///< about the largest potential at any time, with no filter
    double filtered_peak = 0;
    double rate_time = 0;  ///< a rate of 1 makes a potential of about this
    Band band;             ///< of wavenumbers
    double speed = 0;      ///< the fastest where there are data
    WallContact walls;
    // The size of the data, relative to the peak:
    double at_edge = 0;     ///< on the edge of the domain
    double in_bodies = 0;   ///< in the bodies' own fluids
    double in_circles = 0;  ///< in the surrounding fluid, within a body's enclosing circle

    /// The size of data (f, g), relative to the peak.
    double size_of(double potential, double rate) const {
        return (std::abs(potential) + rate_time * std::abs(rate)) / peak;
    }
    /// What a body's orders must resolve.
    double wavenumber_at_walls(double tolerance) const { return walls.size > tolerance ? band.natural() : 0; }
};

Survey survey_data(const Case& problem);

}  // namespace gemsem
