#include "methods/harmonic/scaled_results.hpp"

#include "methods/grid_fields.hpp"
#include "methods/harmonic/far_field.hpp"
#include "methods/harmonic/forces.hpp"
#include "methods/harmonic/power.hpp"
#include "model/absorption.hpp"
#include "model/grid.hpp"

namespace gemsem {

std::vector<Complex> scaled_results(const Case& problem, const Cluster& cluster, std::span<const Wave> waves) {
    // Angles a radian apart stand for the cross section, which is written even where no far field is asked for.
    constexpr int spread_angles = 13;
    std::vector<double> angles = problem.harmonic->far_field;
    for (int j = 0; j < spread_angles; ++j) angles.push_back(j);
    const PointField probes(cluster, problem.probes.points);
    const Forces forces(cluster);
    std::vector<Complex> results;
    for (const Wave& wave : waves) {
        for (const Complex potential : probes(wave)) results.push_back(potential);
        for (const Complex amplitude : far_field(cluster, wave, angles))
            results.push_back(amplitude / std::sqrt(cluster.extent));
        const std::vector<Complex> integrals = forces.integrals(wave);
        for (std::size_t i = 0; i < integrals.size(); ++i)
            results.push_back(integrals[i] / (2 * pi * cluster.bodies[i / 2].radius));
        for (Index b = 0; b < cluster.size(); ++b) {
            if (!declares_absorption(cluster.bodies[b])) continue;
            results.emplace_back(power_into_wall(cluster, wave, b).value_or(0) / (2 * pi * cluster.bodies[b].radius));
        }
    }
    if (!problem.harmonic->fields || problem.grid.x.empty()) return results;
    for_each_field(Sites(cluster, grid_points(problem.grid)), waves,
                   [&](Index /*wave*/, std::span<const Complex> field) {
                       // A solid has no value.
                       for (const Complex potential : field)
                           results.push_back(std::isnan(potential.real()) ? 0.0 : potential);
                   });
    return results;
}

}  // namespace gemsem
