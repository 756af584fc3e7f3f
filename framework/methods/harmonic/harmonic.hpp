// The `harmonic` stage: the response to a plane wave or a line source at single frequencies.
#pragma once

#include "methods/run.hpp"

namespace gemsem {

HarmonicResults run_harmonic(Run& run);

}  // namespace gemsem
