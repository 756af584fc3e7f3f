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

double SpectrumTail::sensible_band() const {
    const double bulk = energy_band(0.1);
    return std::clamp(band(5 * above(0.6 * nyquist_)), 1.5 * bulk, 6 * bulk);
}

Band choose_band(const std::function<SpectrumTail(Index)>& spectrum, double goal, Index first, Index most,
                 double largest) {
    Band result{spectrum(first)};
    for (Index samples = 2 * first; samples <= most && !result.tail.resolves(goal); samples *= 2) {
        result.tail = spectrum(samples);
    }
    const double needed = result.tail.band(goal);
    result.resolved = result.tail.resolves(goal) && needed <= largest;
    result.limit = result.resolved ? needed : std::min(result.tail.sensible_band(), largest);
    return result;
}

}  // namespace gemsem
