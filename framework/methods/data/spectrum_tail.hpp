// How much of a function lies above each wavenumber (or frequency), from its discrete Fourier transform.
#pragma once

#include <limits>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

class SpectrumTail {
public:
    SpectrumTail() = default;
    /// The moduli are gathered in bins of this width. All above the wavenumber `trusted` count as above every band.
    SpectrumTail(double spacing, double trusted);

    /// Adds a Fourier coefficient, as found from two sets of samples that are offset from each other. What is aliased
    /// turns by another phase between them, and is counted as lying above every band.
    void add(double wavenumber, Complex first, Complex second);
    /// Counts this much as lying above every band.
    void add_unseen(double modulus) { moduli_.back() += modulus; }

    /// The sum of the moduli above a wavenumber. It bounds what a cut there changes, anywhere and at any time.
    double above(double wavenumber) const;
    /// The sum of all moduli, each times a function of its wavenumber.
    template <class Weight>
    double weighted_sum(Weight weight) const {
        double sum = 0;
        for (std::size_t bin = 0; bin < moduli_.size(); ++bin) sum += moduli_[bin] * weight(spacing_ * (bin + 0.5));
        return sum;
    }
    /// Whether the samples were fine enough to leave less than `goal` above their band.
    bool resolves(double goal) const { return above(trusted_) < goal; }
    /// The least wavenumber with less than `goal` above it.
    double band(double goal) const;
    /// Whether the spectrum falls fast where `goal` is left, so that a digit more costs little.
    bool falls_fast(double goal) const;
    /// The top of the bulk: above it lies a tenth of the sum of squares.
    double bulk() const;

private:
    double least_with(const std::vector<double>& bins, double goal) const;

    double spacing_ = 1;
    double trusted_ = 0;
    std::vector<double> moduli_;
    std::vector<double> squares_;
};

/// Of a spectrum on the frequencies (j + 1/2) step, which has no aliases.
SpectrumTail spectrum_tail(double step, std::span<const Complex> spectrum);

struct Band {
    SpectrumTail tail;
    /// The limit that meets the tolerance; infinite if none is known.
    double wanted = std::numeric_limits<double>::infinity();
    /// The limit to fall back on if that costs too much: it holds the bulk, and a little more would gain little.
    double modest = 0;
    bool smooth = false;  ///< whether the function is free of jumps, kinks and noise

    /// Sets both limits from the tail. A spectrum that falls fast is cut where `aim` is left, since a digit more costs
    /// little, and the result is true. Any other is cut where `allowed` is left.
    bool settle(double aim, double allowed);
    /// The limit that holds all of a smooth function, and the bulk of a rough one.
    double natural() const { return smooth && std::isfinite(wanted) ? wanted : modest; }
};

/// The index of a Fourier coefficient as a signed number of periods.
constexpr double signed_index(Index j, Index count) {
    return static_cast<double>(2 * j <= count ? j : j - count);
}

}  // namespace gemsem
