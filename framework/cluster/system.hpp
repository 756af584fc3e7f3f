// The whole cluster at one wavenumber. Each body has M x = B a and c = C x (see gemsem/scatterer.hpp), and the waves
// that arrive at it are a = a_0 + G c, where a_0 comes from outside and G translates the other bodies' waves. So
//
//     (M - B G C - K) x = B a_0
//
// where K holds the blocks of the pairs that are coupled directly instead. See Martin, Multiple Scattering (2006).
#pragma once

#include "cluster/block.hpp"
#include "cluster/coupling.hpp"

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

/// An object belongs to one thread.
class System {
public:
    System(const Cluster& cluster, Complex k);

    const Cluster& cluster() const { return cluster_; }
    Complex k() const { return k_; }
    const ShapeBlocks& blocks(Index shape) const { return blocks_[shape]; }
    const WaveScale& scale(Index shape) const { return scales_[shape]; }
    /// G. It is made when it is first needed.
    const Coupling& coupling() const;
    /// Gives each block of G once, with all the pairs that share it. It visits every pair, so it is for dense matrices.
    void for_each_link(const LinkVisitor& visit) const;

    /// Fills the zeroed matrix M - B G C - K, which is analytic in k and singular at the resonances.
    void assemble(ComplexView matrix) const;

    /// G x or G^T x
    ComplexMatrix translate(ConstComplexView x, Form form) const;
    /// The block of K that belongs to one of `Cluster::direct_links`.
    const ComplexMatrix& direct_block(Index link) const;
    /// B G C x + K x: the forcing that the other bodies' waves put on each body. Or the transposed product.
    ComplexMatrix interact(ConstComplexView x, Form form) const;
    /// form(M - B G C - K) x
    ComplexMatrix times(ConstComplexView x, Form form) const;
    /// B a, or B^T x for the transposed form.
    ComplexMatrix force(ConstComplexView x, Form form) const;
    /// C x, or C^T c for the transposed form.
    ComplexMatrix radiate(ConstComplexView x, Form form) const;
    /// D x or D^T d.
    ComplexMatrix interior_coefficients(ConstComplexView x, Form form) const;

    /// The wave that these unknowns make, without an incident part.
    Wave wave(std::span<const Complex> unknowns) const;

private:
    const Cluster& cluster_;
    Complex k_;
    std::vector<ShapeBlocks> blocks_;
    std::vector<WaveScale> scales_;
    // These are made when they are first needed.
    mutable std::unique_ptr<const Coupling> coupling_;
    mutable std::vector<ComplexMatrix> direct_blocks_;
    mutable std::vector<Block> interiors_;
};

}  // namespace gemsem
