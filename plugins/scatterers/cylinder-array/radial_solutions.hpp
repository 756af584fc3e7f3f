// The solutions of each order across all the layers of a cylinder, at one wavenumber.
#pragma once

#include "gemsem/matrix.hpp"
#include "gemsem/waves.hpp"
#include "layer.hpp"

namespace gemsem::cylinder {

/// A row per layer of fluid and a column per order n >= 0: the amplitudes of that layer's LayerWaves.
using Profile = Matrix<Amplitudes>;

/// The field of a line source in a layer, less its free field (i/4) H_0 in that layer, is
/// sum_n exp(in (theta - its angle)) excitation[n] (profile n inside, or outgoing[n] times the outgoing wave outside).
/// Only `excitation` has poles, at the cylinder's resonances.
struct SourceSolution {
    Profile profile;
    std::vector<Complex> outgoing;
    std::vector<Complex> excitation;
};

class RadialSolutions {
public:
    RadialSolutions(std::span<const Layer> layers, Complex k, int order, bool damped);

    const LayerWaves& fluid(Index layer) const { return fluids_[layer]; }
    /// The host's arriving and outgoing waves on the outermost wall.
    RadialBasis ambient(int n) const;

    /// The solution that meets the conditions at the centre, just outside the cylinder. It is analytic in k and never
    /// 0, and its size is about 1.
    RadialValue regular_outside(int n) const { return regular_outside_[n]; }
    /// The same solution in the layers.
    Profile regular_profile() const;
    SourceSolution line_source(double r) const;

private:
    /// What becomes of a solution that is followed through one layer.
    struct Passage {
        Complex crossing;  ///< the factor that entering the layer puts on all that came before
        Amplitudes entry;  ///< in the basis of the end at which it enters
    };

    Index fluid_count() const { return std::ssize(fluids_); }
    void follow_outwards(int n);
    std::vector<Passage> follow_inwards(int n, Index last) const;
    void fill_inner_layers(int n, Index first, Complex factor, Profile& profile) const;

    std::span<const Layer> layers_;
    Complex k_;
    int order_;
    Waves outside_;
    std::vector<LayerWaves> fluids_;
    Matrix<Passage> outwards_;  ///< laid out as a Profile
    std::vector<RadialValue> regular_outside_;
    Complex exit_crossing_ = 1;
};

}  // namespace gemsem::cylinder
