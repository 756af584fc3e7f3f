#include "methods/gem/damped/damped_path.hpp"

#include "cluster/fit.hpp"
#include "methods/data/data_rules.hpp"
#include "methods/data/data_samples.hpp"
#include "methods/gem/damped/drives.hpp"
#include "methods/gem/damped/free_field.hpp"
#include "methods/gem/damped/response_sampling.hpp"
#include "methods/gem/monitors.hpp"
#include "methods/gem/start_check.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// The path meets no resonance, so the walls of a few bodies stand for all.
constexpr Index monitored_bodies = 12;
/// The bodies' gain at the top of the band is measured above this share of it.
constexpr double top_strip = 0.85;
/// The spectrum that is written has no more points than this, and the check at t = 0 no more nodes.
constexpr Index most_reported = 2000;

/// The probes, then monitors where snapshots are taken. The origin was planned for no other place.
std::vector<Point> watched_points(const Case& problem, const GemPart& part) {
    std::vector<Point> points = problem.probes.points;
    if (problem.snapshot_times.empty() && !problem.probes.times.empty()) return points;
    const Rectangle region = result_regions(problem).back();
    std::ranges::copy_if(monitor_points(problem, part, monitored_bodies), std::back_inserter(points),
                         [&](Point point) { return region.contains(point); });
    return points;
}

/// From the bodies to the nearest result.
double distance_to_results(const Case& problem) {
    if (problem.bodies.empty()) return 0;
    const Rectangle hull = bounding_box(problem.bodies);
    double distance = std::numeric_limits<double>::infinity();
    for (const Rectangle& region : result_regions(problem))
        distance = std::min(distance, distance_between(hull, region));
    return distance;
}

/// What the cut leaves out of the incident field, times the gain that the bodies give the strip just below it.
double damped_band_error(const Case& problem, const GemPart& part, const DampedSum& sum, ConstComplexView values) {
    constexpr double slowest_tail = 20;  // strips that it would take a spectrum to end if it hardly fell
    const Interval strip{top_strip * part.omega_max, part.omega_max};
    const double answered = sum.content_above(values, strip.low);
    const double left_out = part.left_out(problem, part.omega_max);
    const double incident = part.content(problem, strip);
    const double magnified = incident > 0 ? left_out * answered / incident : 0;
    return std::max(left_out, std::min(magnified, slowest_tail * answered / part.peak));
}

/// At the origin and just before it the true field is zero, so the sum there is what has wrapped round.
double wrapped_field(const DampedLine& line, const DampedSum& sum, ConstComplexView values, double omega_max) {
    std::vector<double> times;
    times.reserve(16);
    for (int m = 0; m < 16; ++m) times.push_back(line.origin - std::min(m * m / omega_max, earlier_share * line.span));
    return sum.largest_unmirrored(values, times);
}

/// Adds the term that is summed on the line, with its share of the estimate.
void add_damped_term(Run& run, const GemPart& part, const DampedLine& line, std::shared_ptr<const Cluster> cluster,
                     Drives drives, PartSolution& solved) {
    const Case& problem = run.problem;
    const PointField watched(*cluster, watched_points(problem, part));
    const double decay = std::exp(-line.damping * distance_to_results(problem) / problem.medium.speed);
    const auto solve_channels = [&](Complex omega) {
        Response response(*cluster, omega / problem.medium.speed);
        std::vector<Sample> samples(drives.channels.size());
        for (Index c = 0; c < std::ssize(samples); ++c) {
            samples[c].wave = drives.scatter(response, omega, c);
            samples[c].values = watched(samples[c].wave);
            samples[c].finish(*cluster, response.solve_error(), decay);
        }
        return samples;
    };
    SampledResponse response =
        sample_response(run, line, drives.channels, solve_channels, part.budget.response_interpolation() * part.peak);
    const ComplexMatrix values = sample_values(response.samples);
    const auto sum = std::make_shared<DampedSum>(line, std::move(drives.channels), std::move(response.panels));

    GemResults& results = solved.results;
    results.body_orders = cluster->body_orders();
    results.frequency_evaluations = response.evaluations;
    results.damping = line.damping;
    ErrorEstimate& error = results.error_estimate;
    error.orders = part.orders_error(*cluster) + response.solve_error / part.peak;
    error.band_limit = std::max(error.band_limit, damped_band_error(problem, part, *sum, values));
    const double foreseen_wrap = std::exp(-line.damping * line.period()) * part.height / part.peak;
    // A band that is too narrow spreads the first arrival out as well, which its own error accounts for.
    const double seen_wrap = wrapped_field(line, *sum, values, part.omega_max) / part.peak - error.band_limit;
    error.frequency =
        std::max(foreseen_wrap, seen_wrap) + (sum->error(values, line.origin + line.span) + drives.error) / part.peak;

    Expansion& term = solved.terms.emplace_back(Expansion{std::move(cluster), {}, sum});
    term.at_probes = ComplexMatrix(values.view().middle_rows(0, std::ssize(problem.probes.points)));
    for (Sample& sample : response.samples) term.waves.push_back(std::move(sample.wave));
}

/// The signals' spectrum on the real axis, as the other path reports it.
void describe_signals(const GemPart& part, GemResults& results) {
    const double step = part.omega_max / most_reported;
    results.spectrum.assign(most_reported, 0);
    for (Index j = 0; j < most_reported; ++j) results.spectrum_omega.push_back((j + 0.5) * step);
    for (const Signal& signal : part.signals) {
        for (Index j = 0; j < most_reported; ++j) {
            results.spectrum[j] = std::hypot(results.spectrum[j], signal.largest_transform({j * step, (j + 1) * step}));
        }
    }
}

PartSolution solve_signals(Run& run, const GemPart& part, const DampedLine& line) {
    const Case& problem = run.problem;
    PartSolution solved;
    for (const Signal& signal : part.signals) {
        Coverage& coverage = solved.coverage.emplace_back(coverage_of(problem, signal));
        coverage.last_time = std::min(coverage.last_time, last_time(problem) + later_share * line.span);
        coverage.most_lead = earlier_share * line.span;
    }
    add_damped_term(run, part, line, damped_cluster(problem, part, line, advanced_sources(problem, part), {}),
                    signal_drives(part, line), solved);
    describe_signals(part, solved.results);
    return solved;
}

PartSolution solve_data(Run& run, const GemPart& part, const std::optional<DampedLine>& line) {
    const Case& problem = run.problem;
    const Survey& data = *part.data;
    const double last = last_time(problem);
    const double valid_until = last + later_share * (line ? std::min(line->span, last) : last);
    const SpaceNodes nodes = damped_nodes(problem, part, 1);
    PartSolution solved{.coverage = {{data.support, line ? line->data_lag : 0, valid_until}},
                        .wall_contact_error = std::max(data.walls.focused, data.in_bodies) * data.peak / part.peak};
    if (line) solved.coverage.front().most_lead = earlier_share * line->span;
    solved.results.space_nodes = std::ssize(nodes.points);
    FreeField free = free_field(run, part, nodes, valid_until, solved.results);
    solved.terms.push_back(std::move(free.expansion));
    solved.coverage.front().holds_in = free.holds_in;

    ErrorEstimate& error = solved.results.error_estimate;
    error.orders = part.orders_error(*solved.terms.front().cluster);
    error.band_limit =
        std::max({part.left_out(problem, part.omega_max), part.edge_error(problem), solved.wall_contact_error});
    if (Lowpass(problem).is_active()) {
        const double wavenumber = part.omega_max / problem.medium.speed;
        const SpaceNodes better = damped_nodes(problem, part, space_refinement);
        error.space = rule_difference(nodes, better, wavenumber, problem.medium.speed) / part.peak;
    } else {
        std::vector<Point> some = nodes.points;
        std::erase_if(some, [&](Point point) { return free.holds_in && !free.holds_in->contains(point); });
        some = thinned<Point>(some, most_reported);
        const StartErrors start = start_errors(run, solved.terms.front(), some, 0, false, part.omega_max);
        solved.results.initial_error = start.at_nodes;
        error.band_limit = std::max(error.band_limit, start.overall / part.peak - error.orders);
    }
    if (!line) return solved;

    const std::shared_ptr<const Cluster> cluster =
        damped_cluster(problem, part, *line, {}, enclosed_nodes(problem, nodes));
    const DataSources sources(*cluster, nodes);
    add_damped_term(run, part, *line, cluster, data_drives(problem, part, *line, sources), solved);
    return solved;
}

}  // namespace

std::shared_ptr<const Cluster> damped_cluster(const Case& problem, const GemPart& part, const DampedLine& line,
                                              std::vector<Source> sources, std::span<const Point> data_sources) {
    const double speed = problem.medium.speed;
    // Too few orders make a slightly different body, whose field is as causal as the true one; so only noise grows.
    return std::make_shared<Cluster>(
        fit_cluster(problem.bodies, {.wavenumber = std::abs(line.omega(line.count - 1)) / speed,
                                     .tolerance = part.body_tolerance(),
                                     .solve_tolerance = std::max(part.body_tolerance() / line.growth(), 1e-14),
                                     .sources = std::move(sources),
                                     .damping = line.damping / speed,
                                     .probes = problem.probes.points,
                                     .grid = problem.snapshot_times.empty() ? nullptr : &problem.grid,
                                     .data_sources = data_sources}));
}

SpaceNodes damped_nodes(const Case& problem, const GemPart& part, double fineness) {
    const Survey& data = *part.data;
    const double wavenumber = part.omega_max / problem.medium.speed;
    const bool has_edges = needs_edge_following(problem, data) ||
                           (Lowpass(problem).is_active() && data.at_edge > part.budget.negligible());
    SpaceNodes nodes = (has_edges ? edge_following_nodes : even_nodes)(problem, data, wavenumber, fineness);
    const std::vector<Location> locations = locate_all(problem, nodes.points);
    return nodes_where(nodes, [&](Index i) { return locations[i].material.kind == Material::Kind::ambient; });
}

PartSolution solve_on_damped_path(Run& run, const GemPart& part) {
    const std::optional<DampedLine> line = damped_line(run.problem, part);
    return line && part.data == nullptr ? solve_signals(run, part, *line) : solve_data(run, part, line);
}

}  // namespace gemsem
