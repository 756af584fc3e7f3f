// The band of the initial data, from Fourier transforms of two sets of samples that are offset from each other.
//
// f goes as cos(omega t) and g as sin(omega t) / omega, so the spectrum that counts is |f^| + |g^| / (speed k).
#pragma once

#include "methods/data/survey.hpp"

namespace gemsem {

/// From `count` samples along the longer side of the support. A function whose peak is given as 0 is left out.
SpectrumTail data_spectrum(const Case& problem, const Survey& survey, Index count, std::array<double, 2> peaks);

/// Doubles the samples until they resolve the data, or show that these are not smooth.
Band data_band(const Case& problem, const Survey& survey, std::array<double, 2> peaks);

}  // namespace gemsem
