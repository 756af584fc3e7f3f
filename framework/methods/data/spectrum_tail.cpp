#include "methods/data/spectrum_tail.hpp"

#include <algorithm>
#include <numeric>

namespace gemsem {

SpectrumTail::SpectrumTail(double spacing, double trusted)
    : spacing_(spacing),
      trusted_(trusted),
      moduli_(static_cast<std::size_t>(trusted / spacing) + 2),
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
    const auto bin = static_cast<Index>(std::min(wavenumber, trusted_) / spacing_ + 1e-9);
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

double SpectrumTail::bulk() const {
    constexpr double share = 0.1;
    return least_with(squares_, share * std::accumulate(squares_.begin(), squares_.end(), 0.0));
}

bool SpectrumTail::falls_fast(double goal) const {
    constexpr double cheap_digit = 1.3;  // the widening of the band that a factor of ten may cost
    return resolves(goal) && band(goal) <= cheap_digit * band(10 * goal) + 2 * spacing_;
}

SpectrumTail spectrum_tail(double step, std::span<const Complex> spectrum) {
    SpectrumTail tail(step, step * static_cast<double>(spectrum.size()));
    for (std::size_t j = 0; j < spectrum.size(); ++j) {
        const Complex coefficient = step / pi * spectrum[j];
        tail.add(step * (static_cast<double>(j) + 0.5), coefficient, coefficient);
    }
    return tail;
}

bool Band::settle(double aim, double allowed) {
    if (tail.falls_fast(aim)) {
        wanted = tail.band(aim);
        modest = wanted;
        return true;
    }
    if (tail.resolves(allowed)) wanted = tail.band(allowed);
    // The modest limit lies between these multiples of the bulk's, where twice as much is left as at the upper one.
    constexpr Interval multiples{1.5, 16};
    const double bulk = tail.bulk();
    const double widest = multiples.high * bulk;
    modest = std::clamp(tail.band(2 * tail.above(widest)), multiples.low * bulk, widest);
    modest = tail.falls_fast(allowed) ? wanted : std::min(modest, wanted);
    return false;
}

}  // namespace gemsem
