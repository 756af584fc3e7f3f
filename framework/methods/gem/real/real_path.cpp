#include "methods/gem/real/real_path.hpp"

#include "cluster/fit.hpp"
#include "methods/data/data_rules.hpp"
#include "methods/gem/monitors.hpp"
#include "methods/gem/real/estimate.hpp"
#include "methods/gem/real/real_sum.hpp"
#include "methods/gem/real/real_timing.hpp"
#include "methods/gem/start_check.hpp"

namespace gemsem {
namespace {

/// The data's nodes and integrals, refined until better nodes agree with them.
struct SpaceFit {
    SpaceNodes nodes;
    std::optional<DataIntegrals> integrals;
    double error = 0;
};

/// Candidates for the skeletons of the near fields: even over the band, and graded towards the logarithm at 0.
std::vector<Complex> band_wavenumbers(const Cluster& cluster) {
    double radians = 0;
    for (const Shape& shape : cluster.shapes) {
        radians = std::max(radians, cluster.wavenumber * shape.radius * cluster.largest_index());
    }
    const int count = 40 + static_cast<int>(4 * radians);
    std::vector<Complex> wavenumbers;
    for (int j = 1; j <= count; ++j) wavenumbers.emplace_back(cluster.wavenumber * std::sin(pi / 2 * j / count));
    for (int j = 1; j <= 16; ++j) wavenumbers.emplace_back(cluster.wavenumber / count * std::exp(-0.1 * j * (j + 3)));
    return wavenumbers;
}

SpaceFit fit_space(const Case& problem, const GemPart& part, const Cluster& cluster, const Integrand& integrand) {
    constexpr int most_rounds = 4;
    const Survey& survey = *part.data;
    const GemStage& stage = *problem.gem;
    const auto place = [&](const Plugin<SpaceQuadrature>& quadrature, bool is_stated, double fineness) {
        if (is_stated || !needs_edge_following(problem, survey)) {
            return place_nodes(problem, survey, cluster, quadrature, fineness);
        }
        return edge_following_nodes(problem, survey, cluster.wavenumber * cluster.largest_index(), fineness);
    };
    SpaceFit fit;
    for (int round = 0; round < most_rounds; ++round) {
        const double fineness = std::pow(space_refinement, round);
        fit.nodes = place(stage.space_quadrature, stage.space_quadrature_stated, fineness);
        fit.integrals.emplace(integrand.integrals(fit.nodes, band_wavenumbers(cluster)));
        const SpaceNodes better = place(problem.defaults.space_quadrature, false, space_refinement * fineness);
        const double error_before = fit.error;
        fit.error = space_error(integrand, *fit.integrals, better, part.omega_max, problem.medium.speed);
        // Where refining gains little, the data or the rule are of low order and more would not help.
        const bool gains = round == 0 || fit.error < error_before / 2;
        if (fit.error <= part.budget.gem_space_quadrature() * part.peak || !gains || fit.nodes.is_fixed) break;
    }
    return fit;
}

void describe_sweep(const FrequencySweep& sweep, GemResults& results) {
    results.frequency_evaluations = sweep.evaluations;
    results.subtracted_modes = std::ssize(sweep.poles);
    results.spectrum_omega.assign(sweep.rule->nodes().begin(), sweep.rule->nodes().end());
    for (const Sample& sample : sweep.samples) results.spectrum.push_back(sample.amplitude);
    if (sweep.is_sampled()) results.alias_time = sweep.rule->alias_time();
}

/// What the band leaves out, by the integrand at its top and by the excitation's own spectrum.
double band_error(const Case& problem, const GemPart& part, const FrequencySweep& sweep) {
    const double by_integrand = tail_error(sweep, part.omega_max) / part.peak;
    if (part.data == nullptr) return std::max(by_integrand, part.left_out(problem, part.omega_max));
    // Smooth data leave less at any one place than the sum of their moduli, and unless they are filtered the check at
    // the start tells how much.
    const double by_spectrum = part.is_smooth() && !part.band_too_costly && !Lowpass(problem).is_active()
                                   ? 0
                                   : part.left_out(problem, part.omega_max);
    return std::max({by_integrand, by_spectrum, part.edge_error(problem)});
}

/// Attributes an error at the start that the other parts cannot explain. It goes to the band limit if the excitation
/// can leave that much outside the band. Otherwise the frequency rule has missed a resonance, whose term is half
/// present before the start, and so wholly wrong after it.
void attribute_start_error(double at_start, double outside_band, ErrorEstimate& error) {
    if (at_start <= error.orders + error.space + error.frequency) return;
    constexpr double band_margin = 10;  // walls and resonances may magnify what the band leaves out this much
    if (at_start <= band_margin * std::max(error.band_limit, outside_band)) {
        error.band_limit = std::max(error.band_limit, at_start);
    } else {
        error.frequency = std::max(error.frequency, at_start);
    }
}

void check_data_at_start(Run& run, const GemPart& part, const SpaceNodes& nodes, PartSolution& solved) {
    const Survey& data = *part.data;
    const StartErrors start = start_errors(run, solved.terms.front(), nodes.points, 0, false, part.omega_max);
    solved.results.initial_error = start.at_nodes;
    const double on_walls = data.walls.size * data.peak / part.peak;
    // Data that meet the wall's condition come back well however large they are there, and send out no front.
    const double front = std::min(on_walls, start.overall / part.peak);
    const double share = front > 0 ? front / data.walls.size : 0;
    solved.wall_contact_error = share * data.walls.focused;
    const bool focuses_later = share * (data.walls.focused_ever - data.walls.focused) > part.budget.band_allowance();
    if (focuses_later) solved.coverage.front().last_time = last_time(run.problem);

    ErrorEstimate& error = solved.results.error_estimate;
    const double outside_band = std::max(on_walls, part.left_out(run.problem, part.omega_max));
    attribute_start_error(start.overall / part.peak, outside_band, error);
    error.band_limit = std::max(error.band_limit, solved.wall_contact_error);
}

}  // namespace

std::shared_ptr<const Cluster> real_cluster(const Case& problem, const GemPart& part) {
    const double tolerance = part.body_tolerance();
    const ClusterNeeds needs{.wavenumber = part.omega_max / problem.medium.speed,
                             .tolerance = tolerance,
                             .data_wavenumber = part.data != nullptr ? part.data->wavenumber_at_walls(tolerance) : 0,
                             .sources = part.sources(),
                             .probes = problem.probes.points,
                             .grid = problem.snapshot_times.empty() ? nullptr : &problem.grid};
    auto cluster = std::make_shared<Cluster>(fit_cluster(problem.bodies, needs));
    if (problem.bodies.empty() && part.data != nullptr) cluster->centre = part.data->support.centre();
    return cluster;
}

PartSolution solve_on_real_axis(Run& run, const GemPart& part) {
    const Case& problem = run.problem;
    const RealTiming timing = real_timing(problem, part);
    const std::shared_ptr<const Cluster> cluster = real_cluster(problem, part);
    const Integrand integrand(problem, part, *cluster, timing.origin);
    const SpaceFit space = part.data != nullptr ? fit_space(problem, part, *cluster, integrand) : SpaceFit{};
    const DataIntegrals* data = space.integrals ? &*space.integrals : nullptr;

    // The filtered data are not known beforehand, and neither is a band-limited signal before it arrives.
    const bool has_known_start = data != nullptr ? !Lowpass(problem).is_active() : timing.lead > 0;
    FrequencySweep sweep = sweep_frequencies(run, *cluster, integrand, data, frequency_problem(part, timing),
                                             has_known_start ? PoleSearch::checked_later : PoleSearch::thorough);

    PartSolution solved{
        .results = {.incident_orders = data != nullptr ? integrand.incident_order(cluster->wavenumber, *data) : 0,
                    .body_orders = cluster->body_orders(),
                    .space_nodes = std::ssize(space.nodes.points)},
        .judged_in = monitored_region(problem, part),
        .poles_complete = sweep.poles_complete};
    describe_sweep(sweep, solved.results);
    std::vector<double> times = requested_times(problem);
    for (double& time : times) time = std::max(time - timing.origin, 0.0);
    ErrorEstimate& error = solved.results.error_estimate;
    error.orders = part.orders_error(*cluster) + sample_errors(sweep) / part.peak;
    error.space = space.error / part.peak;
    error.frequency = (frequency_error(sweep, times) + integrand.signal_error()) / part.peak;
    error.band_limit = band_error(problem, part, sweep);

    const double valid_until = sweep.rule->alias_time() - timing.delay;
    if (part.data != nullptr)
        solved.coverage.push_back({part.data->support, 0, std::max(valid_until, last_time(problem))});
    for (const Signal& signal : part.signals) {
        Coverage& coverage = solved.coverage.emplace_back(coverage_of(problem, signal));
        coverage.last_time = std::min(coverage.last_time, std::max(valid_until, last_time(problem)));
        if (timing.lead > 0) coverage.most_lead = signal.onset() + coverage.planned_travel - timing.origin;
    }
    solved.terms.push_back(real_expansion(problem, cluster, std::move(sweep), part.omega_max, timing.origin));

    if (has_known_start && data != nullptr) check_data_at_start(run, part, space.nodes, solved);
    if (has_known_start && data == nullptr) {
        const StartErrors start =
            start_errors(run, solved.terms.front(), integrand.monitors(), timing.origin, true, part.omega_max);
        attribute_start_error(start.overall / part.peak, 0, error);
    }
    return solved;
}

}  // namespace gemsem
