#include "methods/step_costs.hpp"

#include "methods/gem/damped/damped_path.hpp"
#include "methods/gem/damped/drives.hpp"
#include "methods/gem/real/integrand.hpp"
#include "methods/gem/real/real_path.hpp"
#include "methods/harmonic/forces.hpp"
#include "methods/harmonic/harmonic.hpp"
#include "methods/harmonic/power.hpp"
#include "methods/resonances/resonances.hpp"

namespace gemsem {
namespace {

/// The solves that the trials for the orders take: usually, with walls that must be refined, and for so many bodies
/// that the orders start where they will end.
constexpr double trial_solves = 4;
constexpr double wall_trial_solves = 12;
constexpr double array_trial_solves = 2;
/// A fit may take this share of the rehearsal that is left. The rest is for the solves, which decide the time.
constexpr double fit_share = 0.65;
/// A solve at this share of a band's top costs about the mean over the band.
constexpr double typical_share = 0.6;
/// Without a rehearsal: the share of all points that lie in some body's near zone, and one unknown of a wall at one.
constexpr double usual_near_share = 0.25;
constexpr double near_term_seconds = 1e-7;

/// A solve of an array grows with the number of bodies to a power between 1, for its products, and 1.5, for a
/// factorisation. Damping keeps the steps few.
constexpr double real_growth = 1.25;
constexpr double damped_growth = 1.05;
/// A piece of an array is chosen so that its fit is foreseen to take this share of the time that is left.
constexpr double piece_share = 0.5;

void take_sizes(const Cluster& cluster, ClusterSize& size) {
    const std::vector<int> orders = cluster.body_orders();
    size.orders.assign(orders.begin(), orders.end());
    size.waves.coefficients = static_cast<double>(cluster.orders);
    size.waves.highest_order = std::ranges::max(orders);
    size.unknowns = static_cast<double>(cluster.unknowns);
}

StepCosts fitted(const Case& problem, const ForecastNeeds& needs, Rehearsal& rehearsal,
                 const std::function<Cluster()>& fit) {
    StepCosts steps{.size = foresee_cluster(problem.bodies, needs)};
    if (problem.bodies.empty()) return steps;
    const double trials = steps.size.has_direct_pairs                            ? wall_trial_solves
                          : std::ssize(problem.bodies) >= fewest_foreseen_bodies ? array_trial_solves
                                                                                 : trial_solves;
    const double foreseen = trials * steps.size.solve_seconds;
    steps.fit_seconds = rehearsal.time(
        foreseen, [&] { steps.cluster = std::make_shared<Cluster>(fit()); }, fit_share);
    if (steps.cluster) take_sizes(*steps.cluster, steps.size);
    // Until a solve is timed itself, a fit that was dearer than foreseen tells that it is dearer too.
    steps.size.solve_seconds = std::max(steps.size.solve_seconds, steps.fit_seconds / wall_trial_solves);
    if (steps.cluster) steps.size.solve_seconds = std::min(steps.size.solve_seconds, steps.fit_seconds);
    return steps;
}

/// For a wave that comes from all sides.
void time_solve(StepCosts& steps, double k, Rehearsal& rehearsal) {
    if (!steps.cluster) return;
    steps.size.solve_seconds =
        rehearsal.time(steps.size.solve_seconds, [&] { Response(*steps.cluster, k).scatter({1}, {}); });
}

/// One frequency of the harmonic stage. Where the solve is cheap, the forces and the powers cost more than it.
void time_frequency(StepCosts& steps, double k, Rehearsal& rehearsal) {
    if (!steps.cluster) return;
    const Cluster& cluster = *steps.cluster;
    std::optional<Forces> forces;
    steps.fit_seconds += rehearsal.time(0, [&] { forces.emplace(cluster); });
    if (!forces) return;
    steps.size.solve_seconds = rehearsal.time(steps.size.solve_seconds, [&] {
        const Wave wave = Response(cluster, k).scatter({}, std::vector<Complex>(cluster.sources.size(), 1));
        power_balance(cluster, wave);
        forces->integrals(wave);
    });
}

StepCosts real_steps(const Case& problem, const GemPart& part, const ForecastNeeds& needs, double incident_orders,
                     Rehearsal& rehearsal) {
    StepCosts steps = fitted(problem, needs, rehearsal, [&] { return *real_cluster(problem, part); });
    if (!steps.cluster) return steps;
    const Cluster& cluster = *steps.cluster;
    const double omega = typical_share * part.omega_max;
    const Integrand integrand(problem, part, cluster, 0);
    const PointField monitors(cluster, {integrand.monitors().begin(), integrand.monitors().end()}, Remainders::without);
    const int order = static_cast<int>(typical_share * incident_orders);
    steps.size.solve_seconds = rehearsal.time(steps.size.solve_seconds, [&] {
        Response response(cluster, omega / problem.medium.speed, order);
        const std::vector<Complex> incident(part.data != nullptr ? 2 * order + 1 : 0, 1);
        // Data take a transposed solve too, for their amplitudes.
        if (part.data != nullptr) response.scatter(incident, {});
        monitors(response.scatter(incident, std::vector<Complex>(cluster.sources.size(), 1)));
    });
    return steps;
}

StepCosts damped_steps(const Case& problem, const GemPart& part, const ForecastNeeds& needs, Rehearsal& rehearsal) {
    const std::optional<DampedLine> line = damped_line(problem, part);
    if (!line) return {};
    SpaceNodes nodes;
    StepCosts steps = fitted(problem, needs, rehearsal, [&] {
        if (part.data == nullptr) return *damped_cluster(problem, part, *line, advanced_sources(problem, part), {});
        nodes = damped_nodes(problem, part, 1);
        return *damped_cluster(problem, part, *line, {}, enclosed_nodes(problem, nodes));
    });
    if (!steps.cluster) return steps;
    const Complex k = line->omega(typical_share * static_cast<double>(line->count)) / problem.medium.speed;
    std::optional<DataSources> data;
    if (part.data != nullptr) steps.fit_seconds += rehearsal.time(0, [&] { data.emplace(*steps.cluster, nodes); });
    if (part.data != nullptr && !data) return steps;
    steps.size.solve_seconds = rehearsal.time(steps.size.solve_seconds, [&] {
        Response response(*steps.cluster, k);
        if (data) data->scatter(response, 1, 1);
        // Each signal has a solve of its own.
        const std::vector<Complex> factors(part.signals.size(), 1);
        for (std::size_t s = 0; s < factors.size(); ++s) response.scatter({}, factors);
    });
    return steps;
}

/// The case with only so many bodies, from a square in the middle. So a piece of a lattice is a lattice.
Case middle_piece(const Case& problem, Index count) {
    const Point middle = bounding_box(problem.bodies).centre();
    Case piece = problem;
    std::ranges::stable_sort(piece.bodies, {}, [&](const PlacedBody& placed) {
        const Point offset = placed.placement.centre - middle;
        return std::max(std::abs(offset.x), std::abs(offset.y));
    });
    piece.bodies.erase(piece.bodies.begin() + count, piece.bodies.end());
    return piece;
}

/// An array that is too large for the rehearsal takes its times from a piece of it.
StepCosts whole_or_piece(const Case& problem, Rehearsal& rehearsal,
                         const std::function<StepCosts(const Case&)>& steps_of) {
    StepCosts steps = steps_of(problem);
    if (steps.cluster || steps.fit_seconds == 0) return steps;
    const double affordable = std::min(piece_share * rehearsal.seconds_left() / steps.fit_seconds, piece_share);
    const auto count = static_cast<Index>(affordable * steps.size.waves.bodies);
    if (count < fewest_foreseen_bodies) return steps;
    const StepCosts piece = steps_of(middle_piece(problem, count));
    if (!piece.cluster) return steps;
    const double growth = std::pow(steps.size.waves.bodies / static_cast<double>(count),
                                   steps.size.waves.damped ? damped_growth : real_growth);
    steps.fit_seconds = growth * piece.fit_seconds;
    steps.size.solve_seconds = growth * piece.size.solve_seconds;
    return steps;
}

}  // namespace

StepCosts harmonic_steps(const Case& problem, Rehearsal& rehearsal) {
    std::vector<double> omegas = problem.harmonic->omega;
    std::ranges::sort(omegas);
    const double tolerance = ErrorBudget{problem.tolerance}.bodies();
    const ForecastNeeds needs{.wavenumber = omegas.back() / problem.medium.speed,
                              .tolerance = tolerance,
                              .results_only = !problem.harmonic->fields || problem.grid.x.empty(),
                              .asks_solvers = true};
    return whole_or_piece(problem, rehearsal, [&](const Case& chosen) {
        StepCosts steps = fitted(chosen, needs, rehearsal, [&] { return harmonic_cluster(chosen, tolerance); });
        time_frequency(steps, omegas[omegas.size() / 2] / problem.medium.speed, rehearsal);
        return steps;
    });
}

StepCosts coarse_steps(const Case& problem, Rehearsal& rehearsal) {
    const ForecastNeeds needs{.wavenumber = search_wavenumber(problem),
                              .tolerance = ErrorBudget{problem.tolerance}.search_orders()};
    StepCosts steps = fitted(problem, needs, rehearsal, [&] { return coarse_cluster(problem); });
    time_solve(steps, problem.resonances->window.x.middle() / problem.medium.speed, rehearsal);
    return steps;
}

StepCosts fine_steps(const Case& problem, double data_wavenumber, Rehearsal& rehearsal) {
    const ForecastNeeds needs{.wavenumber = search_wavenumber(problem),
                              .tolerance = ErrorBudget{problem.tolerance}.mode_bodies(),
                              .asks_solvers = true};
    StepCosts steps = fitted(problem, needs, rehearsal, [&] { return fine_cluster(problem, data_wavenumber); });
    time_solve(steps, problem.resonances->window.x.middle() / problem.medium.speed, rehearsal);
    return steps;
}

StepCosts gem_steps(const Case& problem, const GemPart& part, double incident_orders, Rehearsal& rehearsal) {
    const ForecastNeeds needs{.wavenumber = part.omega_max / problem.medium.speed,
                              .tolerance = part.body_tolerance(),
                              .damped = part.path == GemPath::damped,
                              .asks_solvers = true};
    return whole_or_piece(problem, rehearsal, [&](const Case& chosen) {
        return needs.damped ? damped_steps(chosen, part, needs, rehearsal)
                            : real_steps(chosen, part, needs, incident_orders, rehearsal);
    });
}

NearCost near_cost(const StepCosts& steps, double count, std::vector<Point> sample, Remainders remainders,
                   Rehearsal& rehearsal) {
    if (sample.empty() || steps.size.waves.bodies == 0) return {};
    NearCost cost{steps.size.wall_unknowns > 0 ? usual_near_share * count : 0,
                  near_term_seconds * steps.size.wall_unknowns / steps.size.waves.bodies};
    if (!steps.cluster) return cost;
    const Cluster& cluster = *steps.cluster;
    const Sites sites(cluster, std::move(sample));
    const std::vector<NearPoints> zones = sites.near_points(remainders, sites.make_patches(PatchUse::panels));
    double sampled = 0;
    for (const NearPoints& zone : zones) sampled += static_cast<double>(zone.local.size());
    if (sampled == 0) return {};
    const double seconds = rehearsal.time(sampled * cost.point_seconds, [&] {
        for (const NearPoints& zone : zones) {
            near_matrix(cluster.shape_of(zone.body), typical_share * cluster.wavenumber, zone.local);
        }
    });
    return {count * sampled / static_cast<double>(sites.size()), seconds / sampled};
}

}  // namespace gemsem
