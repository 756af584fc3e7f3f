// How far the initial data reach the walls.
//
// Data that break a wall's condition send a front out from the wall, whose spectrum falls slowly: a cut in frequency
// leaves an error of about the data's size m on the wall. A concave wall focuses that front. By stationary phase its
// height at the focus is at most twice the integral of m sqrt(k curvature / (2 pi)) along the wall.
#pragma once

#include "methods/data/survey.hpp"

namespace gemsem {

/// It needs the survey's support, peak and band.
WallContact measure_wall_contact(const Case& problem, const Survey& survey);

}  // namespace gemsem
