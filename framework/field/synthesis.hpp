// Sums of many waves at many points. The sum over waves is taken first, at the radial nodes and as a matrix product,
// and only its result is interpolated; no matrix of every wave at every point is formed.
#pragma once

#include <memory>

#include "field/panels.hpp"

namespace gemsem {

class Synthesis {
public:
    /// The sites and the waves must outlive it.
    Synthesis(const Sites& sites, std::span<const Wave> waves);

    /// For weights of waves x frames: Re sum_l weight(l, frame) wave_l, as frames x points. NaN in a solid.
    /// The next call of this or of `parts` overwrites them.
    ConstRealView frames(ConstComplexView weights) &;
    /// The real and the imaginary part of each wave in turn, as the frames. That takes no sum at the nodes.
    ConstRealView parts() &;
    /// The most frames to ask for at once, so that memory stays bounded.
    Index batch() const;

private:
    /// A body's own field at its near points: wave l takes the matrices at `wavenumbers` in the shares of `factors`.
    struct NearSum {
        NearPoints points;
        std::vector<Complex> wavenumbers;
        std::vector<std::vector<std::pair<Index, Complex>>> factors;  ///< per wavenumber: wave and share
    };

    using SeriesTask = std::function<void(const Series&, std::vector<Panel>)>;

    RealView blank_frames(Index count);
    void for_each_series(const SeriesTask& task) const;
    NearSum compress(NearPoints points) const;
    void add_near(const NearSum& near, ConstComplexView weights, RealView frames) const;

    const Sites& sites_;
    std::span<const Wave> waves_;
    Patches patches_;
    std::vector<std::vector<Complex>> local_;  ///< per wave: the coefficients of the patches' series
    double wavenumber_ = 0;
    std::vector<Series> series_;
    std::vector<NearSum> near_;
    std::unique_ptr<double[]> frames_;
    Index frame_capacity_ = 0;
};

/// The weights whose frames are the real and the imaginary parts of some consecutive waves.
ComplexMatrix weights_of_parts(Index waves, Index first, Index count);

}  // namespace gemsem
