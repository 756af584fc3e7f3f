// A first look at the initial data: where they are, how large, how fine, and whether they meet a wall or an edge.
#pragma once

#include "gemsem/matrix.hpp"
#include "methods/data/spectrum_tail.hpp"
#include "model/case.hpp"

namespace gemsem {

struct Survey {
    Rectangle support;     ///< outside it the data are negligible
    double peak = 0;       ///< about the largest potential at any time; 0 if the data vanish
    double rate_time = 0;  ///< a rate of 1 makes a potential of about this
    Band band;             ///< of wavenumbers
    double speed = 0;      ///< the fastest where there are data
    double at_walls = 0;   ///< their size on the walls, relative to the peak
    double at_edge = 0;    ///< and on the edge of the domain

    /// The size of data (f, g), relative to the peak.
    double size_of(double potential, double rate) const {
        return (std::abs(potential) + rate_time * std::abs(rate)) / peak;
    }
    /// What a body's orders must resolve.
    double wavenumber_at_walls(double tolerance) const { return at_walls > tolerance ? band.limit : 0; }
    /// Data of this relative size cannot matter.
    static double negligible(double tolerance) { return tolerance / 3000; }
};

Survey survey_data(const Case& problem);

/// f and g at the points, as two columns. They are 0 outside the domain, and in a solid where they are not finite.
/// Throws InputError if they are not finite elsewhere.
RealMatrix sample_data(const Case& problem, std::span<const Point> points);

}  // namespace gemsem
