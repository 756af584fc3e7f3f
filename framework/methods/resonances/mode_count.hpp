// How many resonances the bodies have, foreseen from their geometry alone. The counts are good to a factor of about
// two.
#pragma once

#include "model/case.hpp"

namespace gemsem {

/// In a window of wavenumbers. The bodies lie within `extent` of their centre.
double foreseen_modes(std::span<const PlacedBody> bodies, const Rectangle& window, double extent);

struct Trapping {
    /// The resonances that are too sharp for a rule on the real axis to follow.
    double sharp_modes = 0;
    /// The largest share of a ray's energy that stays in or between the bodies at a reflection.
    double confinement = 0;
};

/// Up to this wavenumber.
Trapping foresee_trapping(std::span<const PlacedBody> bodies, double wavenumber);

}  // namespace gemsem
