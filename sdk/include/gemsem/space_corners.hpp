// The corners of a space quadrature's contours, and the smooth stretches between them.
#pragma once

#include <vector>

#include "gemsem/corners.hpp"
#include "gemsem/quadrature.hpp"

namespace gemsem {

/// A host service (host.hpp), on offer during SpaceQuadrature::place_nodes. Without it, every
/// contour is smooth. SpaceProblem::wavenumber grows towards each corner whose singularity matters, as far as suits a
/// rule that has the corner at the end of a panel.
///
/// A contour may then be a thin open wall (corners.hpp), and the open part of one may cross another.
class SpaceCorners {
public:
    static constexpr std::string_view id = "gemsem.space-corners/1";

    /// Of SpaceProblem::contours()[contour], in ascending order. They include the ends of Contour::wall() where the
    /// integrand is singular there, with a turn of 0.
    virtual std::span<const Corner> corners(Index contour) const = 0;

protected:
    ~SpaceCorners() = default;
};

/// From the service, or none if it is not on offer.
std::span<const Corner> problem_corners(Index contour);

/// Whether the contour is a thin open wall, which it runs along twice.
bool is_open_wall(std::span<const Corner> corners);

/// The ranges of the parameter between the corners, ascending, which cover the curve once. So those of an open wall
/// end at pi. The last may end above 2 pi. A contour without corners has the one range [0, 2 pi].
std::vector<Interval> smooth_stretches(std::span<const Corner> corners);

/// The velocity on a stretch, which at its ends is the limit from within.
Point stretch_velocity(const Contour& contour, Interval stretch, double s);

}  // namespace gemsem
