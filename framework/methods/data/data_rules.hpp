// The host's own quadratures for the initial data, for the two cases in which a plugin's would be wasteful or blind.
#pragma once

#include "methods/data/space_nodes.hpp"

namespace gemsem {

/// A rule is checked against one that is finer by this factor in each direction.
inline constexpr double space_refinement = 1.3;

/// Whether the data have edges of their own, and a filter makes it worth while to integrate over them exactly.
bool needs_edge_following(const Case& problem, const Survey& survey);

/// The midpoint rule, for smooth data that are clear of the walls. It is exact as long as the data's band and the
/// wave's together stay below 2 pi / spacing, so it needs two nodes to a wavelength.
SpaceNodes even_nodes(const Case& problem, const Survey& survey, double wavenumber, double fineness);

/// An iterated rule that finds the data's own edges, which a plugin cannot see. Each line along x is resolved into
/// smooth pieces, and so are the lines' integrals along y.
SpaceNodes edge_following_nodes(const Case& problem, const Survey& survey, double wavenumber, double fineness);

/// The nodes whose index passes the test.
SpaceNodes nodes_where(const SpaceNodes& nodes, const std::function<bool(Index)>& keep);

/// The error in the potential that the difference between two rules stands for, from their Fourier transforms at a few
/// wave vectors up to this length.
double rule_difference(const SpaceNodes& one, const SpaceNodes& other, double wavenumber, double speed);

}  // namespace gemsem
