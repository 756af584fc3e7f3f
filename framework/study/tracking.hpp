// Gives each mode a label that lasts through a sweep.
//
// A mode is matched to those of the neighbouring runs at the cost 1 - overlap + |log(omega / predicted)| / 2.
// The shapes overlap as subspaces, so neither the scale of a mode nor the basis of a multiple one matters.
#pragma once

#include <map>

#include "output/stored.hpp"
#include "study/sweep.hpp"

namespace gemsem {

class Tracker {
public:
    explicit Tracker(const ParameterSweep& sweep) : sweep_(sweep) {}

    /// Takes every run, in order. One that failed has no resonances.
    void add(Index run, std::span<const Resonance> resonances);
    const std::vector<Track>& tracks() const { return tracks_; }

    /// A mode where it was last seen.
    struct Sighting {
        Index track = -1;
        Index run = 0;
        Complex omega;
        ComplexMatrix shape;  ///< orthonormal columns; several if no run has yet told it from its twins
    };

private:
    Complex predict(const Sighting& last, Index run, Index axis) const;
    void match(std::vector<Sighting>& modes, Index run, Index axis, double limit) const;

    const ParameterSweep& sweep_;
    std::vector<Track> tracks_;
    /// By run, while later ones need it: its modes, and those that were lost on the way to it.
    std::map<Index, std::vector<Sighting>> known_;
};

}  // namespace gemsem
