// In a wedge of fluid of angle beta, between two hard or two soft walls, the field has the terms r^(n pi / beta). At
// the corner of a penetrable body that turns by theta, the exponents nu solve
//
//     sin(nu pi) = +- (density - 1) / (density + 1) sin(nu theta)
//
// Both follow from separating the variables. They only steer the first mesh: the solver checks its result.
#include "corner_terms.hpp"

#include <algorithm>

namespace gemsem::outline {
namespace {

/// Higher powers of r are as good as smooth.
constexpr double highest_exponent = 6;
constexpr int terms_per_wedge = 3;

void add_wedge(double angle, std::vector<CornerTerm>& terms) {
    for (int n = 1; n <= terms_per_wedge && n * pi < highest_exponent * angle; ++n) terms.push_back({n * pi / angle});
}

double transmission_exponent(double turn, double contrast) {
    constexpr int iterations = 30;
    double exponent = 1;
    for (int i = 0; i < iterations; ++i) exponent = 1 + std::asin(contrast * std::sin(exponent * turn)) / pi;
    return exponent;
}

}  // namespace

std::vector<CornerTerm> corner_terms(const Joint& joint, bool closed, WallModel::Kind wall, double density) {
    if (joint.is_tip) return {{0.5}};
    std::vector<CornerTerm> terms;
    if (wall == WallModel::Kind::penetrable) {
        const double contrast = (density - 1) / (density + 1);
        terms = {{transmission_exponent(joint.turn, contrast)}, {transmission_exponent(joint.turn, -contrast)}};
    } else {
        add_wedge(pi + joint.turn, terms);
        if (!closed) add_wedge(pi - joint.turn, terms);
    }
    // Only between straight sides that reflect perfectly is that all.
    const bool reflects = wall == WallModel::Kind::hard || wall == WallModel::Kind::soft;
    if (joint.is_curved || !reflects) {
        constexpr double typical_share = 0.1;
        terms.push_back({2, typical_share * std::min(1.0, std::abs(joint.turn) + joint.curvature_jump), true});
    }
    return terms;
}

// Cut off at degree n, the Legendre series of t^a on [0, 1] misses at 0 by Gamma(a + 1)^2 |sin(pi a)| / (pi a) n^-2a.
double corner_degree(std::span<const CornerTerm> terms, int power, double phase, double tolerance) {
    double degree = 0;
    for (const CornerTerm& term : terms) {
        const double a = power * term.exponent;
        const double detuning = term.has_logarithm ? pi * power : std::abs(std::sin(pi * a));
        const double size = term.amplitude * std::pow(std::min(phase, 1.0), term.exponent) * detuning / (pi * a);
        if (size <= tolerance) continue;
        degree = std::max(degree, std::pow(std::tgamma(a + 1) * std::sqrt(size / tolerance), 1 / a));
    }
    return degree;
}

}  // namespace gemsem::outline
