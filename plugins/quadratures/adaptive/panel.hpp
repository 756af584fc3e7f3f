// One Gauss panel in frequency: its nodes, its oscillatory weights, and how well it fits the integrand.
#pragma once

#include "gemsem/types.hpp"

namespace gemsem::adaptive {

inline constexpr int panel_nodes = 24;

/// The l-th node, ascending.
double node(Interval panel, int l);

/// Filon's weights: they integrate exp(-i omega time) exactly against the polynomial through the nodes.
void filon_weights(Interval panel, double time, std::span<Complex> weights);

/// What the last Legendre coefficients say, each for the component in which it is largest.
struct Fit {
    double height = 0;        ///< of the integrand
    double tail = 0;          ///< about the distance from the integrand to its polynomial
    double level_tail = 0;    ///< the same, among the components whose coefficients have ceased to fall
    bool is_rounding = true;  ///< whether rounding explains every component's tail
};

/// `values` has a row per component and a column per node.
Fit fit(Interval panel, ConstComplexView values);

}  // namespace gemsem::adaptive
