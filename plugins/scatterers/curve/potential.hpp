// The layer potential of boundary.hpp at points off the nodes.
#pragma once

#include "close_weights.hpp"

namespace curve {

/// Writes the matrix (targets x nodes) that takes the density to the potential. Targets on the other side are left out.
void write_potential(const Boundary& boundary, const CloseWeights& close_weights, const Layer& layer,
                     std::span<const Target> targets, ComplexView field);

}  // namespace curve
