// Each body's scattering matrix T = C M^-1 B, which takes its arriving coefficients to its outgoing ones.
#pragma once

#include "cluster/block_lu.hpp"
#include "cluster/system.hpp"

namespace gemsem {

/// In the frame of the case.
class ScatteringMatrices {
public:
    /// `inverses` has the factors of each shape's M.
    ScatteringMatrices(const System& system, std::span<const BlockLu> inverses);

    const Block& of(Index body) const { return matrices_[matrix_of_body_[body]]; }
    /// The root of the length of T's row n. The product of two weights and an entry of G is what a bounce multiplies
    /// by.
    double weight(Index body, int n) const;
    /// form(T) x for all bodies at once.
    ComplexMatrix times(ConstComplexView x, Form form) const;

private:
    const Cluster& cluster_;
    std::vector<Block> matrices_;  ///< one per shape, and then one per body whose rotation matters
    std::vector<Index> matrix_of_body_;
};

}  // namespace gemsem
