// How the field behaves at a joint, which decides the substitution on the two panels there.
#pragma once

#include "chain.hpp"

namespace gemsem::outline {

/// A term r^exponent of the field, or r^exponent log r.
struct CornerTerm {
    double exponent = 1;
    double amplitude = 1;
    bool has_logarithm = false;
};

/// The leading terms that need not be smooth. `density` is that of a penetrable body.
std::vector<CornerTerm> corner_terms(const Joint& joint, bool closed, WallModel::Kind wall, double density);

/// The degree at which polynomials in t = (r / size)^(1 / power) match the terms. `phase` is the panel's size over the
/// length on which the field varies.
double corner_degree(std::span<const CornerTerm> terms, int power, double phase, double tolerance);

}  // namespace gemsem::outline
