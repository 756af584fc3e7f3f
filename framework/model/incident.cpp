#include "model/incident.hpp"

#include "model/source_spectrum.hpp"

namespace gemsem {

std::vector<Source> sources_of(std::span<const Incident> incident) {
    std::vector<Source> sources;
    for (const Incident& wave : incident) sources.push_back(wave.source);
    return sources;
}

std::vector<Complex> harmonic_factors(std::span<const Incident> incident, double omega, const Medium& medium) {
    std::vector<Complex> factors;
    for (const Incident& wave : incident) {
        const double phase = wave.phase + omega * emission_delay(wave, medium);
        factors.push_back(drive_factor(wave, omega, medium) * std::polar(1.0, phase));
    }
    return factors;
}

}  // namespace gemsem
