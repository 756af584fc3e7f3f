// The GEM on a path above the real axis, where the transform Phi of a causal field is analytic. With a period P that is
// longer than the last time, the midpoint rule for the inverse Laplace transform gives
//
//     potential(t) = (step / pi) Re sum_j Phi(omega_j) exp(-i omega_j t),     omega_j = (j + 1/2) step + i sigma
//
// for step = 2 pi / P. The field at t + P wraps round with the weight exp(-sigma P), and noise in Phi grows by
// exp(sigma t). See Dubner and Abate, Journal of the ACM 15 (1968). No resonance is near the path, and the bodies need
// not conserve energy.
//
// Initial data are the sources (g - i omega f) / c^2. Their own field starts with a jump, and is summed on the real
// axis (free_field.hpp); what the bodies scatter of it starts smoothly, as long as the data are clear of the walls.
#pragma once

#include "methods/data/space_nodes.hpp"
#include "methods/gem/damped/damped_line.hpp"

namespace gemsem {

/// The bodies, fitted for the line. `data_sources` are the nodes of the data that lie within their circles.
std::shared_ptr<const Cluster> damped_cluster(const Case& problem, const GemPart& part, const DampedLine& line,
                                              std::vector<Source> sources, std::span<const Point> data_sources);

/// Leaves out what lies in a body's own fluid, which the wall's error accounts for.
SpaceNodes damped_nodes(const Case& problem, const GemPart& part, double fineness);

PartSolution solve_on_damped_path(Run& run, const GemPart& part);

}  // namespace gemsem
