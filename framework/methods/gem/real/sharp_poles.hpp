// Finds the resonances that a frequency rule could step over.
//
// However weakly a sharp resonance shows in the field at nearby frequencies, it is a zero of the determinant, and
// log|det| dips there by about 1 at any spacing wider than the resonance. So zoom in on each dip: one that fades is
// wide enough to be integrated, and one that stays is searched for in the complex plane.
#pragma once

#include "methods/resonances/modes.hpp"
#include "methods/run.hpp"

namespace gemsem {

struct ModulusSample {
    double k = 0;
    double log_modulus = 0;
};

struct SharpPoles {
    std::vector<Complex> narrow;       ///< rough wavenumbers of those that a rule should refine towards
    std::vector<Eigenspace> sharpest;  ///< those to be integrated exactly
    double margin = 0;                 ///< the search went this far around and below each dip that stayed
    bool complete = true;
};

/// Among many unknowns a root search is slow, so it may be kept to the dips that stay at a far finer spacing. That can
/// miss a resonance that a neighbour hides, so it serves only a caller that checks the field at its start.
enum class PoleSearch { thorough, checked_later };

/// The samples ascend and cover the band.
SharpPoles find_sharp_poles(Run& run, const Cluster& cluster, std::span<const ModulusSample> samples,
                            PoleSearch search);

}  // namespace gemsem
