// The groups of skeleton_response.hpp: their skeletons and factors, worked out from the leaves of a tree to its root.
#pragma once

#include "cluster/fast/disc_tree.hpp"
#include "cluster/fast/wave_entries.hpp"
#include "cluster/scattering_matrices.hpp"

namespace gemsem {

/// A group's matrices. Its waves are those of its parts, which are bodies or the skeletons of two smaller groups.
struct WaveGroup {
    bool is_used = false;
    bool is_leaf = false;
    std::vector<BodyWave> waves;
    std::vector<ComplexMatrix> parts;  ///< their scattering matrices, which form the block diagonal T
    ComplexMatrix coupling;            ///< G between the parts
    Lu factors;                        ///< of I - G T
    std::vector<BodyWave> skeleton;
    ComplexMatrix interpolation;  ///< V
    ComplexMatrix inward;         ///< (I - G T)^-1 V^T
    ComplexMatrix scattering;     ///< S, until the parent takes it
};

/// T x
ComplexMatrix scatter_parts(const WaveGroup& group, ConstComplexView x);

/// A group for each node of the tree, with each body's waves up to its order; none if they do not fit in memory.
std::vector<WaveGroup> skeletonise(const System& system, const ScatteringMatrices& scattering, const DiscTree& tree,
                                   std::span<const int> orders, double tolerance);

}  // namespace gemsem
