// Finds, by the secant method, the opening that tunes a split ring's Helmholtz resonance to omega = 0.5.
#include <cstdio>
#include <gemsem/gemsem.hpp>
#include <utility>

namespace {

constexpr const char* ring = R"({
    "parameters": {"gap": 0.5},
    "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": "gap"}],
    "resonances": {"real": [0.1, 1], "imag": [-0.4, 0]}
})";

double helmholtz_frequency(gemsem::Simulation& simulation, double gap) {
    const gemsem::Results results = simulation.set("gap=" + std::to_string(gap)).compute();
    return results.resonances.value().found.at(0).omega.real();
}

}  // namespace

int main() try {
    const double target = 0.5;
    gemsem::Simulation simulation = gemsem::Simulation::parse(ring);
    double last_gap = 0.2;
    double last_miss = helmholtz_frequency(simulation, last_gap) - target;
    double gap = 0.3;
    for (int step = 0; step < 20; ++step) {
        const double miss = helmholtz_frequency(simulation, gap) - target;
        if (std::abs(miss) < 1e-6) {
            std::printf("half_opening = %.6f\n", gap);
            return 0;
        }
        const double slope = (miss - std::exchange(last_miss, miss)) / (gap - std::exchange(last_gap, gap));
        gap -= miss / slope;
    }
    std::fprintf(stderr, "no opening found\n");
    return 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
