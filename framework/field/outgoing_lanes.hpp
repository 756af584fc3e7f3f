// A body's outgoing series of many waves at many points, with a wave in each vector lane.
//
// Only H_0 and H_1 are interpolated from a panel's nodes. The higher orders follow at each point from the recurrence
// H_(n+1) = (2n / z) H_n - H_(n-1) (DLMF 10.6.1), which is stable upwards and much cheaper than interpolation.
#pragma once

#include "field/series_terms.hpp"

namespace gemsem {

class OutgoingLanes {
public:
    static constexpr Index width = 16;
    using Lanes = std::array<double, width>;

    /// What one order n needs: its coefficients, and the factors in h_(n+1) = (rise / r) h_n - fall h_(n-1).
    struct Order {
        Lanes cosine_real, cosine_imag, sine_real, sine_imag, rise_real, rise_imag, fall;
    };

    /// Below the real axis the recurrence is not stable.
    static bool suit(const Series& series, std::span<const Wave> waves);

    /// There must be a term for each wave, and they must outlive it.
    explicit OutgoingLanes(std::span<const Term> terms);

    /// Adds the real and the imaginary part of wave l to the rows 2l and 2l + 1. Concurrent.
    void add_parts(const Panel& panel, RealView parts) const;

private:
    RealMatrix starting_values(const Panel& panel) const;

    std::span<const Term> terms_;
    std::vector<std::vector<Order>> groups_;  ///< each of `width` waves
};

}  // namespace gemsem
