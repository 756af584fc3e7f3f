// What turns the spectrum of a signal into the factor of its source, at frequencies on or above the real axis.
// Delays are kept apart from the factors, since exp(i omega delay) soon leaves the range of a double there.
#pragma once

#include "model/incident.hpp"

namespace gemsem {

/// A source's field with no bodies, over exp(ik distance): 1 for a plane wave, (i/4) H_0 exp(-ikr) for a line source.
Complex free_field_envelope(const Source& source, double distance, Complex k);

/// The amplitude; for a stated pressure, over the envelope of the pressure that the source makes where it is stated.
Complex drive_factor(const Incident& wave, Complex omega, const Medium& medium);

/// How long after the signal's own time the source emits it. A pressure stated at a distance was emitted earlier.
double emission_delay(const Incident& wave, const Medium& medium);

}  // namespace gemsem
