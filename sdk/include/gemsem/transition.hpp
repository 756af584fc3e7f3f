// A lone body's transition matrix T. It takes the regular wave J_|n|(kr) exp(in theta) to the scattered one,
// sum_m T(m, n) H_|m|(kr) exp(im theta). The orders -N..N are stored at n + N.
#pragma once

#include "gemsem/matrix.hpp"
#include "gemsem/scatterer.hpp"

namespace gemsem {

/// T = C M^-1 B / (h_m h_n), for a solver of this order and a body of this radius.
ComplexMatrix transition_matrix(const Solver& solver, Complex k, double radius, int order);

/// At a real k: the least and the largest fraction of an arriving wave's energy that the body keeps, over all waves.
/// These are 1 - s^2 for the singular values s of the scattering matrix I + 2T.
Interval absorbed_fractions(ConstComplexView transition);

/// At k = i sigma, a causal body answers a real field with a real one. This is how far it fails to, relative to its
/// answer.
double causality_defect(ConstComplexView transition);

}  // namespace gemsem
