// The whole cluster at one wavenumber: every shape's blocks and every link's translation.
#pragma once

#include "cluster/block.hpp"

namespace gemsem {

/// A solution of the Helmholtz equation around the cluster. Coefficients are in the frame of the case.
struct Wave {
    Complex k;
    std::vector<Complex> sources;   ///< the factor of each of the cluster's sources; perhaps none
    std::vector<Complex> incident;  ///< of J_|m|(kr) exp(im theta) about the cluster's centre; perhaps none
    std::vector<Complex> outgoing;
    std::vector<Complex> interior;  ///< zero for a body that has no interior expansion
    std::vector<Complex> unknowns;
};

class System {
public:
    System(const Cluster& cluster, Complex k);

    const Cluster& cluster() const { return cluster_; }
    Complex k() const { return k_; }
    const ShapeBlocks& blocks(Index shape) const { return blocks_[shape]; }
    const WaveScale& scale(Index shape) const { return scales_[shape]; }
    const ComplexMatrix& translation(Index link) const { return translations_[link]; }

    /// Fills the zeroed matrix M - B G C, which is analytic in k and singular at the resonances. G is all translations.
    void assemble(ComplexView matrix) const;

    /// G x or G^T x
    ComplexMatrix translate(ConstComplexView x, Form form) const;
    /// B a, or B^T x for the transposed form.
    ComplexMatrix force(ConstComplexView x, Form form) const;
    /// C x, or C^T c for the transposed form.
    ComplexMatrix radiate(ConstComplexView x, Form form) const;
    /// D x or D^T d.
    ComplexMatrix penetrate(ConstComplexView x, Form form) const;

    /// The wave that these unknowns make, without an incident part.
    Wave wave(std::span<const Complex> unknowns) const;

private:
    const Cluster& cluster_;
    Complex k_;
    std::vector<ShapeBlocks> blocks_;
    std::vector<WaveScale> scales_;
    std::vector<ComplexMatrix> translations_;
    mutable std::vector<Block> interiors_;  ///< made when they are first needed; a System belongs to one thread
};

}  // namespace gemsem
