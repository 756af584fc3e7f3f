#include "methods/data/spectrum_tail.hpp"

#include <algorithm>
#include <numeric>

namespace gemsem {

SpectrumTail::SpectrumTail(double spacing, double nyquist)
    : spacing_(spacing),
      nyquist_(nyquist),
      moduli_(static_cast<std::size_t>(nyquist / spacing) + 2),
      squares_(moduli_) {}

void SpectrumTail::add(double wavenumber, Complex first, Complex second) {
    const auto size = [](Complex z) { return length({z.real(), z.imag()}); };
    const double modulus = (size(first) + size(second)) / 2;
    add_unseen(size(first - second) / 2);
    const std::size_t bin = std::min(static_cast<std::size_t>(wavenumber / spacing_), moduli_.size() - 1);
    moduli_[bin] += modulus;
    squares_[bin] += modulus * modulus;
}

double SpectrumTail::above(double wavenumber) const {
    if (moduli_.empty()) return 0;
    const auto bin = static_cast<Index>(std::min(wavenumber, 0.8 * nyquist_) / spacing_ + 1e-9);
    return std::accumulate(moduli_.begin() + bin, moduli_.end(), 0.0);
}

double SpectrumTail::least_with(const std::vector<double>& bins, double goal) const {
    Index bin = std::ssize(bins);
    for (double sum = 0; bin > 1 && sum + bins[bin - 1] < goal; --bin) sum += bins[bin - 1];
    return spacing_ * bin;
}

double SpectrumTail::band(double goal) const {
    return least_with(moduli_, goal);
}

double SpectrumTail::energy_band(double share) const {
    return least_with(squares_, share * std::accumulate(squares_.begin(), squares_.end(), 0.0));
}

Band choose_band(const std::function<SpectrumTail(Index)>& spectrum, double allowed, Index first, Index most,
                 double largest) {
    const double ample = allowed / 10;
    const double enough = allowed / 2;
    SpectrumTail tail = spectrum(first);
    for (Index samples = 2 * first; samples <= most && !tail.resolves(ample); samples *= 2) tail = spectrum(samples);

    double limit = tail.band(tail.falls_fast(ample) ? ample : enough);
    if (!tail.falls_fast(ample) && !tail.falls_fast(enough)) {
        const double bulk = tail.energy_band(0.1);
        const double affordable = std::clamp(largest / 4, 6 * bulk, 16 * bulk);
        limit = std::min(limit, std::clamp(tail.band(2 * tail.above(affordable)), 1.5 * bulk, affordable));
    }
    limit = std::min(limit, largest);
    const bool resolved = tail.above(limit) < enough;
    return {std::move(tail), limit, resolved};
}

}  // namespace gemsem
