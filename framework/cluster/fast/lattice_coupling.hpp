// G on a lattice, by FFT. A translation depends only on the difference of two sites, so for each pair of orders G is a
// convolution over the lattice, and on a grid of twice its size a product in each Fourier mode.
#pragma once

#include "cluster/fast/fft.hpp"
#include "cluster/fast/lattice.hpp"
#include "cluster/scattering_matrices.hpp"

namespace gemsem {

class LatticePlan final : public CouplingPlan {
public:
    explicit LatticePlan(Lattice lattice);

    const Lattice& lattice() const { return lattice_; }
    const GridTransform& transform() const { return transform_; }

    CouplingMethod method() const override { return CouplingMethod::lattice; }
    std::unique_ptr<const Coupling> make_coupling(const System& system) const override;

    /// An approximation of (I - G T)^-1 G between the orders up to `order`: that of the periodic lattice whose sites
    /// all hold the mean body, which each Fourier mode gives by itself. Translations fade linearly with the distance,
    /// as in T. Chan's circulant preconditioner (1988); without that, the periodic lattice has resonances of its own.
    std::unique_ptr<const Coupling> make_periodic_response(const System& system, const ScatteringMatrices& scattering,
                                                           int order) const;

private:
    Lattice lattice_;
    GridTransform transform_;
};

/// Whether the waves grow so little across the cluster that the FFT's rounding, which the largest term sets, is
/// harmless.
bool suits_fft(const System& system);

}  // namespace gemsem
