// One solve of Helmholtz's equation for each frequency, on a cluster that is fitted once for all of them.
#include "methods/harmonic/harmonic.hpp"

#include <fmt/format.h>

#include <limits>

#include "cluster/fit.hpp"
#include "cluster/response.hpp"
#include "methods/grid_fields.hpp"
#include "methods/harmonic/far_field.hpp"
#include "methods/harmonic/forces.hpp"
#include "methods/harmonic/power.hpp"
#include "methods/harmonic/pressure.hpp"
#include "methods/harmonic/scaled_results.hpp"
#include "model/absorption.hpp"
#include "model/error_budget.hpp"

namespace gemsem {
namespace {

/// The parts of one frequency's Record.
enum Part { potential, amplitudes, force_integrals, power, gain, solve_residual, unknowns };

/// The largest factor of an incident wave, by which the response is measured. It is 1 if all are 0.
double incident_height(const Case& problem, double omega) {
    const std::vector<Complex> factors = harmonic_factors(problem.incident, omega, problem.medium);
    const double height = largest_entry(as_column(factors));
    return height > 0 ? height : 1;
}

PowerBalance balance_in(const Record& record) {
    const std::vector<Complex>& parts = record[power];
    return {parts[0].real(), parts[1].real(), parts[2].real(), parts[3].real()};
}

/// Whether a body absorbs without saying so. It is measured only if the optical theorem fails.
bool notice_undeclared_loss(Run& run, const Cluster& cluster, std::span<const Record> records) {
    const auto is_balanced = [&](const Record& record) {
        return absorption(cluster, balance_in(record), false).residual <= run.problem.tolerance;
    };
    if (std::ranges::all_of(records, is_balanced)) return false;
    const std::optional<Absorber> absorber = find_undeclared_absorber(run.problem, cluster.wavenumber);
    if (!absorber) return false;
    run.warn("undeclared-loss", describe_absorber(run.problem, *absorber) +
                                    ". The absorption is taken to be the power that is missing from the far field.");
    return true;
}

void store_powers(Run& run, const Cluster& cluster, std::span<const Record> records, HarmonicResults& results) {
    const bool unmetered = notice_undeclared_loss(run, cluster, records) || has_unmetered_loss(cluster);
    for (std::size_t j = 0; j < records.size(); ++j) {
        const PowerBalance balance = balance_in(records[j]);
        const Absorption absorbed = absorption(cluster, balance, unmetered);
        // A width does not depend on the strength of the incident wave.
        const double intensity = std::pow(incident_height(run.problem, results.omega[j]), 2);
        results.cross_section.push_back(balance.scattered / intensity);
        results.absorption.push_back(absorbed.width / intensity);
        results.optical_residual.push_back(absorbed.residual);
    }
}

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
}

Wave harmonic_wave(const Case& problem, const Cluster& cluster, double omega) {
    return Response(cluster, omega / problem.medium.speed)
        .scatter({}, harmonic_factors(problem.incident, omega, problem.medium));
}

std::vector<Record> solve_all(Run& run, const Cluster& cluster) {
    const HarmonicStage& stage = *run.problem.harmonic;
    const PointField probes(cluster, run.problem.probes.points);
    const Forces forces(cluster);
    return run.distribute("harmonic", std::ssize(stage.omega), [&](Index j) {
        Response response(cluster, stage.omega[j] / run.problem.medium.speed);
        const Wave wave =
            response.scatter({}, harmonic_factors(run.problem.incident, stage.omega[j], run.problem.medium));
        const PowerBalance balance = power_balance(cluster, wave);
        return Record{probes(wave),
                      far_field(cluster, wave, stage.far_field),
                      forces.integrals(wave),
                      {balance.scattered, balance.absorbed, balance.emitted, balance.missing},
                      {largest_entry(as_column(wave.unknowns)) / incident_height(run.problem, stage.omega[j])},
                      {response.solve_error()},
                      stage.fields ? wave.unknowns : std::vector<Complex>()};
    });
}

/// How far two clusters differ at one frequency, in and around the bodies, relative to the field's peak.
double disagreement(const Case& problem, const Cluster& one, const Cluster& other, double omega) {
    constexpr double spiral_pitch = 9;  // radians per radius, so that no two points share a symmetry axis
    std::vector<Point> points;
    for (const PlacedBody& placed : one.bodies) {
        for (const double r : {0.4, 0.8, 1.01, 1.2}) {
            points.push_back(placed.to_global(polar_point(r * placed.radius, spiral_pitch * r)));
        }
    }
    const auto field = [&](const Cluster& cluster) {
        return PointField(cluster, points)(harmonic_wave(problem, cluster, omega));
    };
    std::vector<Complex> change = field(one);
    const double peak = std::max(incident_height(problem, omega), largest_entry(as_column(change)));
    std::ranges::transform(change, field(other), change.begin(), std::minus());
    return largest_entry(as_column(change)) / peak;
}

/// A resonance magnifies the error of truncation by its Q. So where the response is large, it is checked against a
/// finer cluster, which takes over if they disagree.
std::vector<Record> solve_checked(Run& run, Cluster& cluster) {
    constexpr double resonant_gain = 30;  // what ErrorBudget::bodies allows for
    constexpr double refinement = 300;    // enough for the finer cluster's own error not to count
    constexpr double finest = 1e-13;      // rounding allows no less
    const Case& problem = run.problem;
    for (;;) {
        std::vector<Record> records = solve_all(run, cluster);
        const auto strongest =
            std::ranges::max_element(records, {}, [](const Record& record) { return record[gain][0].real(); });
        if ((*strongest)[gain][0].real() < resonant_gain) return records;
        Cluster finer = harmonic_cluster(problem, std::max(cluster.tolerance / refinement, finest));
        const double omega = problem.harmonic->omega[strongest - records.begin()];
        cluster.error = std::max(cluster.error, disagreement(problem, cluster, finer, omega));
        if (cluster.error < ErrorBudget{problem.tolerance}.resonant_response() || finer.tolerance == finest)
            return records;
        cluster = std::move(finer);
    }
}

}  // namespace

Cluster harmonic_cluster(const Case& problem, double tolerance) {
    return fit_cluster(problem.bodies,
                       {.wavenumber = std::ranges::max(problem.harmonic->omega) / problem.medium.speed,
                        .tolerance = tolerance,
                        .sources = sources_of(problem.incident),
                        .probes = problem.probes.points,
                        .grid = problem.harmonic->fields ? &problem.grid : nullptr,
                        .lowest_wavenumber = std::ranges::min(problem.harmonic->omega) / problem.medium.speed,
                        .results = [&](const Cluster& cluster, std::span<const Wave> waves) {
                            return scaled_results(problem, cluster, waves);
                        }});
}

HarmonicResults run_harmonic(Run& run) {
    const Case& problem = run.problem;
    const HarmonicStage& stage = *problem.harmonic;
    Cluster cluster = harmonic_cluster(problem, ErrorBudget{problem.tolerance}.bodies());
    const std::vector<Record> records = solve_checked(run, cluster);
    for (const Record& record : records) cluster.error = std::max(cluster.error, record[solve_residual][0].real());
    const Sites probes(cluster, problem.probes.points);
    const Index count = std::ssize(stage.omega);
    HarmonicResults results{.omega = stage.omega,
                            .angles = stage.far_field,
                            .potential = {probes.size(), count},
                            .far_field = {std::ssize(stage.far_field), count},
                            .force_x = {cluster.size(), count},
                            .force_y = {cluster.size(), count},
                            .error_estimate = cluster.error,
                            .body_orders = cluster.body_orders()};
    for (Index j = 0; j < count; ++j) store(records[j], j, problem, probes, results);
    store_powers(run, cluster, records, results);
    add_probe_pressures(run, results);
    if (cluster.error > problem.tolerance) {
        run.miss(fmt::format(
            "The harmonic field is good to about {:.1e} only. Move the bodies, or the line source and the probes, "
            "farther from each other's circles; or move omega off a resonance that is too sharp for rounding.",
            cluster.error));
    }

    if (!stage.fields || run.sink() == nullptr) return results;
    std::vector<Wave> waves;
    for (Index j = 0; j < count; ++j) {
        waves.push_back(System(cluster, stage.omega[j] / problem.medium.speed).wave(records[j][unknowns]));
        waves.back().sources = harmonic_factors(problem.incident, stage.omega[j], problem.medium);
    }
    const std::vector<Point> points = grid_points(problem.grid);
    const HarmonicPressure pressure(problem, points);
    for_each_field(Sites(cluster, points), waves, [&](Index j, std::span<const Complex> field) {
        run.sink()->harmonic(j, stage.omega[j], field);
        if (run.sink()->wants_pressure()) run.sink()->harmonic_pressure(j, pressure(stage.omega[j], field));
    });
    return results;
}

}  // namespace gemsem
