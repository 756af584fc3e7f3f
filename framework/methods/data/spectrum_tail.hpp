// How much of a function lies above each wavenumber (or frequency), from its discrete Fourier transform.
#pragma once

#include <functional>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

class SpectrumTail {
public:
    SpectrumTail() = default;
    /// The transform has this spacing, and can be trusted up to about `nyquist`.
    SpectrumTail(double spacing, double nyquist);

    /// Adds a Fourier coefficient, as found from two sets of samples that are offset from each other. What is aliased
    /// turns by another phase between them, and is counted as lying above every band.
    void add(double wavenumber, Complex first, Complex second);
    /// Counts this much as lying above every band.
    void add_unseen(double modulus) { moduli_.back() += modulus; }

    /// The sum of the moduli above a wavenumber. It bounds what a cut there changes, anywhere and at any time.
    double above(double wavenumber) const;
    /// Whether the samples were fine enough to leave less than `goal` above their band.
    bool resolves(double goal) const { return above(0.8 * nyquist_) < goal; }
    /// The least wavenumber with less than `goal` above it.
    double band(double goal) const;
    /// Whether the spectrum falls fast where `goal` is left, so that a digit more costs little.
    bool falls_fast(double goal) const { return resolves(goal) && band(goal) <= 1.3 * band(10 * goal) + 2 * spacing_; }
    /// Above it lies this share of the sum of squares.
    double energy_band(double share) const;

private:
    double least_with(const std::vector<double>& bins, double goal) const;

    double spacing_ = 1;
    double nyquist_ = 0;
    std::vector<double> moduli_;
    std::vector<double> squares_;
};

struct Band {
    SpectrumTail tail;
    double limit = 0;
    bool resolved = false;  ///< whether less than is allowed lies above the limit
};

/// Doubles the samples across, from `first` up to `most`, until they resolve the function. A spectrum that falls fast
/// is cut where far less than `allowed` is left. One with a slow tail, from a kink, a jump or noise, is cut where half
/// of that is left, or sooner if more would gain little. No band exceeds `largest`.
Band choose_band(const std::function<SpectrumTail(Index samples)>& spectrum, double allowed, Index first, Index most,
                 double largest);

/// The index of a Fourier coefficient as a signed number of periods.
constexpr double signed_index(Index j, Index count) {
    return static_cast<double>(2 * j <= count ? j : j - count);
}

}  // namespace gemsem
