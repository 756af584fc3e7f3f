#include "methods/harmonic/harmonic.hpp"

#include <fmt/core.h>

#include <limits>

#include "cluster/fit.hpp"
#include "cluster/response.hpp"
#include "methods/grid_fields.hpp"
#include "methods/harmonic/far_field.hpp"
#include "methods/harmonic/forces.hpp"

namespace gemsem {
namespace {

enum Part { potential, amplitudes, force_integrals, power, unknowns };

void store(const Record& record, Index j, const Case& problem, const Sites& probes, HarmonicResults& results) {
    constexpr double absent = std::numeric_limits<double>::quiet_NaN();
    for (Index i = 0; i < probes.size(); ++i) {
        results.potential(i, j) = probes.is_solid(i) ? Complex(absent, absent) : record[potential][i];
    }
    std::ranges::copy(record[amplitudes], results.far_field.column(j).begin());
    const Complex to_pressure(0, results.omega[j] * problem.medium.density);
    for (Index b = 0; b < results.force_x.rows(); ++b) {
        results.force_x(b, j) = to_pressure * record[force_integrals][2 * b];
        results.force_y(b, j) = to_pressure * record[force_integrals][2 * b + 1];
    }
    results.cross_section.push_back(record[power][0].real());
    results.optical_residual.push_back(record[power][1].real());
}

}  // namespace

HarmonicResults run_harmonic(Run& run) {
    const Case& problem = run.problem;
    const HarmonicStage& stage = *problem.harmonic;
    const Cluster cluster =
        fit_cluster(problem.bodies, {.wavenumber = std::ranges::max(stage.omega) / problem.medium.speed,
                                     .tolerance = problem.tolerance / 30,
                                     .source = problem.incident->source,
                                     .probes = problem.probes.points});
    const PointField probes(cluster, problem.probes.points);
    const Forces forces(cluster);
    const Index count = std::ssize(stage.omega);
    const std::vector<Record> records = run.distribute("harmonic", count, [&](Index j) {
        Wave wave = Response(cluster, stage.omega[j] / problem.medium.speed).scatter({}, 1);
        const PowerBalance balance = power_balance(cluster, wave);
        return Record{probes(wave),
                      far_field(cluster, wave, stage.far_field),
                      forces.integrals(wave),
                      {balance.cross_section, balance.residual},
                      stage.fields ? wave.unknowns : std::vector<Complex>()};
    });

    HarmonicResults results{.omega = stage.omega,
                            .angles = stage.far_field,
                            .potential = {probes.size(), count},
                            .far_field = {std::ssize(stage.far_field), count},
                            .force_x = {cluster.size(), count},
                            .force_y = {cluster.size(), count},
                            .error_estimate = cluster.error,
                            .body_orders = cluster.body_orders()};
    for (Index j = 0; j < count; ++j) store(records[j], j, problem, probes.sites(), results);
    if (cluster.error > problem.tolerance) {
        run.miss(
            fmt::format("The harmonic field is good to about {:.1e} only: the bodies' orders reached their limit. "
                        "Move the bodies, or the line source and the probes, farther from each other's circles.",
                        cluster.error));
    }

    if (!stage.fields || run.sink() == nullptr) return results;
    std::vector<Wave> waves;
    for (Index j = 0; j < count; ++j) {
        waves.push_back(System(cluster, stage.omega[j] / problem.medium.speed).wave(records[j][unknowns]));
        waves.back().source = 1;
    }
    for_each_field(Sites(cluster, grid_points(problem.grid)), waves,
                   [&](Index j, std::span<const Complex> field) { run.sink()->harmonic(j, stage.omega[j], field); });
    return results;
}

}  // namespace gemsem
