#include "methods/gem/gem.hpp"

#include <utility>

#include "cluster/fit.hpp"
#include "methods/gem/estimate.hpp"
#include "methods/gem/warnings.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

// Shares of the tolerance. The band limit has most of the rest.
constexpr double orders_share = 0.04;
constexpr double space_share = 0.15;
constexpr double frequency_share = 0.3;

/// The GEM at one band limit.
struct Attempt {
    Expansion expansion;
    GemResults results;
};

/// The data's nodes and integrals, refined until better nodes agree with them.
struct SpaceFit {
    SpaceNodes nodes;
    std::optional<DataIntegrals> integrals;
    double error = 0;
};

/// Even over the band, and graded towards the logarithm at 0.
std::vector<Complex> band_wavenumbers(const Cluster& cluster) {
    double turns = 0;
    for (const Shape& shape : cluster.shapes) {
        turns = std::max(turns, cluster.wavenumber * shape.radius * cluster.largest_index());
    }
    const int count = 40 + static_cast<int>(4 * turns);
    std::vector<Complex> wavenumbers;
    for (int j = 1; j <= count; ++j) wavenumbers.emplace_back(cluster.wavenumber * std::sin(pi / 2 * j / count));
    for (int j = 1; j <= 16; ++j) wavenumbers.emplace_back(cluster.wavenumber / count * std::exp(-0.1 * j * (j + 3)));
    return wavenumbers;
}

SpaceFit fit_space(const Case& problem, const Survey& survey, const Cluster& cluster, const Integrand& integrand,
                   double allowed) {
    constexpr double step = 1.3;
    const double speed = problem.medium.speed;
    SpaceFit fit;
    for (int round = 0; round < 4; ++round) {
        const double fineness = std::pow(step, round);
        SpaceNodes nodes = place_nodes(problem, survey, cluster, problem.gem->space_quadrature, fineness);
        // A rule of a given size stays as it is.
        if (nodes.points.size() == fit.nodes.points.size()) break;
        fit.nodes = std::move(nodes);
        fit.integrals.emplace(integrand.integrals(fit.nodes, band_wavenumbers(cluster)));
        const SpaceNodes better =
            place_nodes(problem, survey, cluster, problem.defaults.space_quadrature, step * fineness);
        const double before =
            std::exchange(fit.error, space_error(integrand, *fit.integrals, better, cluster.wavenumber * speed, speed));
        // Where refining gains little, the data or the rule are of low order and more would not help.
        if (fit.error <= allowed || (round > 0 && fit.error > before / 2)) break;
    }
    return fit;
}

Expansion make_expansion(const Case& problem, std::shared_ptr<const Cluster> cluster, Sweep sweep, double omega_max) {
    Expansion expansion{std::move(cluster)};
    const Index nodes = std::ssize(sweep.samples);
    expansion.at_probes.reset(std::ssize(problem.probes.points), nodes + std::ssize(sweep.poles));
    for (Index l = 0; l < expansion.at_probes.columns(); ++l) {
        const std::span<const Complex> values = l < nodes ? sweep.samples[l].values : sweep.poles[l - nodes].values();
        std::copy_n(values.begin(), expansion.at_probes.rows(), expansion.at_probes.column(l).begin());
        expansion.waves.push_back(std::move(l < nodes ? sweep.samples[l].wave : sweep.modes[l - nodes]));
    }
    expansion.weights = [rule = sweep.rule, poles = std::move(sweep.poles), omega_max, nodes,
                         type = problem.gem->frequency_quadrature.type](double time, std::span<Complex> weights,
                                                                        std::span<Complex> rates) {
        call_plugin(type, [&] { rule->weights(time, weights.first(nodes)); });
        if (!std::isfinite(frobenius_norm(as_column(weights.first(nodes))))) {
            blame_plugin(type, "gave a weight that is not finite");
        }
        for (Index p = 0; p < std::ssize(poles); ++p) {
            const PoleTerm::Weight weight = poles[p].correction(time, omega_max, rule->nodes(), weights.first(nodes));
            weights[nodes + p] = 2.0 * weight.value;
            rates[nodes + p] = 2.0 * weight.rate;
        }
        const std::span<const double> omegas = rule->nodes();
        for (Index l = 0; l < nodes; ++l) rates[l] = Complex(0, -omegas[l]) * (weights[l] *= 2);
    };
    return expansion;
}

std::shared_ptr<const Cluster> make_cluster(const Case& problem, const Excitation& excitation, double omega_max) {
    const double tolerance = orders_share * problem.tolerance;
    const std::optional<Survey>& survey = excitation.survey;
    auto cluster = std::make_shared<Cluster>(fit_cluster(
        problem.bodies, {.wavenumber = omega_max / problem.medium.speed,
                         .tolerance = tolerance,
                         .data_wavenumber = survey ? survey->wavenumber_at_walls(tolerance) : 0,
                         .sources = excitation.signal ? sources_of(problem.incident) : std::vector<Source>(),
                         .probes = problem.probes.points}));
    if (problem.bodies.empty() && survey) cluster->centre = survey->support.centre();
    return cluster;
}

void describe_sweep(const Sweep& sweep, GemResults& results) {
    results.frequency_evaluations = sweep.evaluations;
    results.subtracted_modes = std::ssize(sweep.poles);
    results.spectrum_omega.assign(sweep.rule->nodes().begin(), sweep.rule->nodes().end());
    for (const Sample& sample : sweep.samples) results.spectrum.push_back(sample.amplitude);
    if (sweep.is_sampled()) results.alias_time = sweep.rule->alias_time();
}

/// An error at t = 0 that the other parts cannot explain is laid to the band. But smooth data, clear of walls and
/// edges, leave little outside it; then the frequency rule has missed something.
void account_for_start(double at_start, const Survey& survey, double omega_max, ErrorEstimate& error) {
    if (at_start <= error.orders + error.space + error.frequency) return;
    const double outside_band = std::max({error.band_limit, survey.at_walls, survey.at_edge,
                                          survey.band.tail.above(omega_max / survey.speed) / survey.peak});
    double& part = at_start > 10 * outside_band ? error.frequency : error.band_limit;
    part = std::max(part, at_start);
}

Attempt attempt(Run& run, Excitation& excitation, double omega_max) {
    const Case& problem = run.problem;
    const double peak = excitation.peak(problem);
    const double allowed = problem.tolerance * peak;
    run.report("frequencies", 0);
    if (excitation.signal) excitation.signal->sample_for(omega_max);
    const std::shared_ptr<const Cluster> cluster = make_cluster(problem, excitation, omega_max);
    const Integrand integrand(problem, excitation, *cluster);
    const SpaceFit space = excitation.survey
                               ? fit_space(problem, *excitation.survey, *cluster, integrand, space_share * allowed)
                               : SpaceFit{};
    const DataIntegrals* data = space.integrals ? &*space.integrals : nullptr;
    Sweep sweep = sweep_frequencies(run, *cluster, integrand, data,
                                    {omega_max, frequency_share * allowed / 2, excitation.delay(problem), {}});

    GemResults results{.peak = peak,
                       .omega_max = omega_max,
                       .incident_orders = data != nullptr ? integrand.incident_order(cluster->wavenumber, *data) : 0,
                       .body_orders = cluster->body_orders(),
                       .space_nodes = std::ssize(space.nodes.points)};
    describe_sweep(sweep, results);
    ErrorEstimate& error = results.error_estimate;
    // Interpolation and the iterative solves add about what the orders were allowed.
    error.orders = cluster->error + 2 * cluster->tolerance + dropped_orders_error(sweep) / peak;
    error.space = space.error / peak;
    error.frequency = frequency_error(sweep, requested_times(problem)) / peak;
    error.band_limit = tail_error(sweep, omega_max) / peak;
    if (const std::optional<Survey>& survey = excitation.survey) {
        const double unresolved = survey->band.resolved ? 0 : survey->band.tail.above(omega_max / survey->speed) / peak;
        error.band_limit = std::max({error.band_limit, survey->at_edge / 2, std::min(unresolved, 1.0)});
    }
    if (excitation.signal) {
        error.band_limit = std::max(error.band_limit, excitation.signal->left_out(omega_max));
    }
    if (!sweep.poles_complete) {
        run.miss(
            "The search for very sharp resonances could not confirm its count, so the GEM may lack one. Compare "
            "gem.initial_error with the tolerance, or change omega_max a little.");
    }
    Expansion expansion = make_expansion(problem, cluster, std::move(sweep), omega_max);

    // With a signal the field at t = 0 is not the data alone.
    if (excitation.survey && !excitation.signal) {
        const StartErrors start = start_errors(run, expansion, space.nodes, problem.probes.points, omega_max);
        results.initial_error = start.at_nodes;
        account_for_start(start.overall / peak, *excitation.survey, omega_max, error);
    }
    error.total = error.orders + error.space + error.frequency + (problem.gem->omega_max ? 0 : error.band_limit);
    return {std::move(expansion), std::move(results)};
}

/// Whether the band limit is what misses the tolerance, and a wider band could mend that.
bool worth_widening(const Case& problem, const Excitation& excitation, const ErrorEstimate& error) {
    if (problem.gem->omega_max || error.total <= problem.tolerance || error.band_limit < error.total / 2) return false;
    const bool smooth = (!excitation.survey ||
                         (excitation.survey->band.resolved &&
                          std::max(excitation.survey->at_walls, excitation.survey->at_edge) < problem.tolerance)) &&
                        (!excitation.signal || excitation.signal->band().resolved);
    return smooth || error.band_limit < 4 * problem.tolerance;
}

}  // namespace

Expansion run_gem(Run& run, Excitation& excitation) {
    const Case& problem = run.problem;
    Attempt best = attempt(run, excitation, problem.gem->omega_max.value_or(excitation.omega_max()));
    for (int round = 0; round < 3 && worth_widening(problem, excitation, best.results.error_estimate); ++round) {
        const double before = best.results.error_estimate.total;
        best = attempt(run, excitation, 1.4 * best.results.omega_max);
        if (best.results.error_estimate.total > before / 2) break;
    }
    best.results.traces = probe_traces(problem, best.expansion);
    warn_about_gem(run, excitation, best.results);
    run.results.gem = std::move(best.results);
    return std::move(best.expansion);
}

}  // namespace gemsem
