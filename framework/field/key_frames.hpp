// A field of a limited band changes smoothly in time, so close frames, and the frames of its rate, are combinations of
// a few key frames. Only those need to be summed over the waves. They are found from the weights alone, by an
// interpolative decomposition (Cheng, Gimbutas, Martinsson and Rokhlin, 2005). If the waves are fewer still, their
// real and imaginary parts serve as the key frames.
#pragma once

#include "field/synthesis.hpp"

namespace gemsem {

class KeyFrames {
public:
    KeyFrames() = default;
    /// `weights` has a row per wave and a column per frame, and its columns should be of like size. The waves' parts
    /// serve only if they are no more than `most_parts`.
    KeyFrames(const Sites& sites, std::span<const Wave> waves, ComplexMatrix weights, Index most_parts);

    /// Where nothing would be saved, every frame is a key frame.
    Index count() const { return factors_.rows() > 0 ? factors_.rows() : weights_.columns(); }
    /// Computes them. They last until the synthesis is next used.
    void sum(Synthesis& synthesis);
    /// Some frames at some of the sites, as frames x sites. `work` may be used to hold them. Concurrent.
    ConstRealView frames(Index first_frame, Index frame_count, Index first_site, Index site_count,
                         RealMatrix& work) const;

private:
    void pick(const Sites& sites, std::span<const Wave> waves, const RealMatrix& of_parts);

    ComplexMatrix weights_;  ///< of the key frames; empty if those are the waves' parts
    RealMatrix factors_;     ///< key frames x frames; empty if they are the same
    ConstRealView keys_;
};

}  // namespace gemsem
