// The time and memory of a run, foreseen without solving anything. Each stage adds its own. The rates are those of one
// core of about 2 GHz; tests/benchmarks/forecast.py compares the forecast with real runs.

#include "cluster/forecast.hpp"
#include "methods/data/excitation.hpp"
#include "methods/data/space_nodes.hpp"
#include "methods/gem/plan.hpp"
#include "methods/gem/real/real_timing.hpp"
#include "methods/resonances/resonances.hpp"
#include "methods/resonances/search_cost.hpp"
#include "model/ground.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// The program and its libraries, before any case.
constexpr double base_seconds = 0.1;
constexpr double base_bytes = 3.5e7;
/// The survey of the data or the signals, and the checks of the result.
constexpr double excitation_seconds = 0.15;
/// The solves that the trials for the orders take, and with walls that must be refined.
constexpr double trial_solves = 4;
constexpr double wall_trial_solves = 12;

/// What a point of the grid, a value of a frame, a node of the data and a frequency of the sum hold.
constexpr double point_bytes = 200;
constexpr double frame_value_bytes = 16;
constexpr double node_bytes = 300;
constexpr double frequency_bytes = 300;
/// Frames go in batches of at most this many values, or four times as many for a large array.
constexpr double batch_values = 1 << 22;

/// For one order of one series: at one point in one frame or at one node of the data, and for one wave.
constexpr double frame_term_seconds = 2.5e-9;
constexpr double node_term_seconds = 2e-8;
constexpr double wave_term_seconds = 1e-6;
/// A value's way into the result file.
constexpr double written_value_seconds = 3e-8;
/// One unknown of a wall at one point, and the wavenumbers at which a near field is needed on a grid.
constexpr double near_term_seconds = 1e-7;
constexpr double near_wavenumbers = 20;
/// With patches, a point has the work of about this many bodies, however many there are.
constexpr double most_bodies_per_point = 30;

constexpr const char* solver_remedy =
    "use fewer bodies, wider gaps between them, a lower frequency, a looser tolerance or fewer --threads";

/// A rule that the case states says itself how many frequencies it starts with.
double gem_solves(const Case& problem, const GemPart& part, const PathCost& foreseen) {
    constexpr double most_asked = 1e7;
    if (!problem.gem->frequency_quadrature_stated || foreseen.solves > most_asked) return foreseen.solves;
    const Plugin<FrequencyQuadrature>& plugin = problem.gem->frequency_quadrature;
    return call_plugin(plugin.type, [&] {
        const std::unique_ptr<FrequencyRule> rule(
            plugin.instance->make_rule(frequency_problem(part, real_timing(problem, part))));
        if (!rule) blame_plugin(plugin.type, "made no rule");
        return static_cast<double>(rule->pending().size()) * (std::isfinite(rule->alias_time()) ? 1 : 2);
    });
}

double space_nodes(const Case& problem, const Survey& survey, double wavenumber, const std::vector<double>& orders) {
    constexpr double usual_fineness = 1.3;
    const DataIntegrand integrand(problem, survey, wavenumber, orders, usual_fineness);
    const auto expected = [&](const Plugin<SpaceQuadrature>& plugin) {
        return call_plugin(plugin.type, [&] { return plugin.instance->expected_nodes(integrand); });
    };
    return std::max({expected(problem.defaults.space_quadrature),
                     problem.gem ? expected(problem.gem->space_quadrature) : 0,
                     problem.sem ? expected(problem.sem->space_quadrature) : 0});
}

class CostSum {
public:
    CostSum(const Case& problem, const Excitation& excitation)
        : problem_(problem),
          excitation_(excitation),
          budget_{problem.tolerance},
          probes_(static_cast<double>(problem.probes.points.size())),
          grid_(static_cast<double>(problem.grid.x.size() * problem.grid.y.size())),
          cost_{.seconds = base_seconds, .bytes = base_bytes} {
        add_bytes(point_bytes * grid_, "raise snapshots.spacing");
        add_bytes(4 * frame_value_bytes * probes_ * static_cast<double>(problem.probes.times.size()),
                  "ask for fewer probes.points or probes.times");
        if (problem.gem || problem.sem) {
            cost_.warnings = excitation_.warnings(problem);
            cost_.seconds += excitation_seconds;
        }
        if (problem.harmonic) add_harmonic(*problem.harmonic);
        if (problem.resonances) add_resonances(*problem.resonances);
        if (problem.gem) {
            for (const GemPart& part : plan_gem(problem, excitation_)) add_gem(part);
        }
        add_bytes(solver_bytes_, solver_remedy);
    }

    const Cost& cost() const { return cost_; }

private:
    /// Keeps the remedy for the largest part.
    void add_bytes(double bytes, const char* remedy) {
        cost_.bytes += bytes;
        if (bytes <= largest_bytes_) return;
        largest_bytes_ = bytes;
        cost_.remedy = remedy;
    }

    /// Work that all threads share.
    void add_work(double seconds) { cost_.seconds += seconds / thread_count(); }

    /// The stages run one after another, so only the largest solver counts in the memory.
    void add_solves(double count, double seconds, double bytes) {
        const double at_once = std::clamp<double>(count, 1, thread_count());
        cost_.seconds += count * seconds / at_once;
        solver_bytes_ = std::max(solver_bytes_, at_once * bytes);
    }

    ClusterSize fitted(double omega, ForecastNeeds needs) {
        needs.wavenumber = omega / problem_.medium.speed;
        needs.asks_solvers = true;
        ClusterSize size = foresee_cluster(problem_.bodies, needs);
        constexpr double most_shown = 1e9;  // so that the integers hold it
        cost_.omega_max = std::max(cost_.omega_max, omega);
        cost_.largest_order =
            std::max(cost_.largest_order, static_cast<int>(std::min(size.waves.highest_order, most_shown)));
        cost_.unknowns = std::max(cost_.unknowns, static_cast<Index>(std::min(size.unknowns, most_shown * most_shown)));
        // A trial has two wavenumbers at once.
        const double trials = size.has_direct_pairs ? wall_trial_solves : trial_solves;
        for (int round = 0; round < trials / 2; ++round) add_solves(2, size.solve_seconds, size.solve_bytes);
        return size;
    }

    /// The orders of all the series that reach one point.
    static double orders_per_point(const ClusterSize& size, double incident_orders) {
        const double share = size.waves.bodies > 0 ? std::min(1.0, most_bodies_per_point / size.waves.bodies) : 0;
        return share * size.waves.coefficients + incident_orders + 1;
    }

    void add_frames(const ClusterSize& size, double waves, double frames, double incident_orders) {
        if (grid_ == 0 || frames == 0) return;
        const double orders = orders_per_point(size, incident_orders);
        const double most_values = size.waves.bodies > 2 * most_bodies_per_point ? 4 * batch_values : batch_values;
        add_bytes(frame_value_bytes * std::min(grid_ * frames, std::max(most_values, 2 * grid_)),
                  "raise snapshots.spacing");
        const double batches = std::ceil(grid_ * frames / most_values);
        // About a quarter of a grid lies in the near zones, each point in that of one body.
        const double near_terms = grid_ / 4 * size.wall_unknowns / std::max(size.waves.bodies, 1.0);
        add_work(frame_term_seconds * grid_ * (frames + 4) * orders + written_value_seconds * grid_ * frames +
                 wave_term_seconds * batches * waves * (size.waves.coefficients + 10 * incident_orders) +
                 near_term_seconds * near_terms * std::min(waves, near_wavenumbers));
    }

    /// Returns the number of incident orders, which is also about that of the radial nodes.
    double add_data(const ClusterSize& size, double wavenumber, bool is_damped) {
        constexpr double fewest_incident_orders = 20;
        const Rectangle& support = excitation_.survey->support;
        const double nodes = is_damped ? support.x.width() * support.y.width() * wavenumber * wavenumber / (pi * pi)
                                       : space_nodes(problem_, *excitation_.survey, wavenumber, size.orders);
        cost_.space_nodes = std::max(cost_.space_nodes, nodes);
        add_bytes(node_bytes * nodes, "coarsen the space_quadrature, or lower gem.omega_max");
        double radius = std::max(support.x.width(), support.y.width()) / 2;
        if (!is_damped && !problem_.bodies.empty())
            radius += length(support.centre() - bounding_box(problem_.bodies).centre());
        const double incident = fewest_incident_orders + wavenumber * radius;
        add_bytes(4 * sizeof(Complex) * incident * incident,
                  "lower gem.omega_max, or bring the data closer to the bodies");
        add_work(node_term_seconds * nodes * orders_per_point(size, incident));
        return incident;
    }

    void add_harmonic(const HarmonicStage& stage) {
        const bool has_fields = stage.fields && grid_ > 0;
        const ClusterSize size =
            fitted(std::ranges::max(stage.omega), {.tolerance = budget_.bodies(), .results_only = !has_fields});
        const auto count = static_cast<double>(stage.omega.size());
        const auto angles = static_cast<double>(stage.far_field.size());
        const double at_points =
            node_term_seconds * (probes_ * orders_per_point(size, 0) + angles * size.waves.coefficients);
        add_solves(count, size.solve_seconds + at_points, size.solve_bytes);
        add_bytes(2 * sizeof(Complex) * count * (probes_ + size.unknowns + angles),
                  "ask for fewer harmonic.omega, harmonic.far_field or probes.points");
        if (has_fields) add_frames(size, count, 2 * count, 0);
    }

    void add_resonances(const ResonanceStage& stage) {
        const double speed = problem_.medium.speed;
        const double omega = window_wavenumber(stage.window, problem_.medium) * speed;
        const ClusterSize fine = fitted(omega, {.tolerance = budget_.mode_bodies()});
        const ClusterSize coarse =
            foresee_cluster(problem_.bodies, {.wavenumber = omega / speed, .tolerance = budget_.search_orders()});
        const SearchCost search = foresee_search(problem_, coarse, fine);
        add_work(search.seconds);
        solver_bytes_ = std::max(solver_bytes_, thread_count() * search.bytes);
        if (stage.fields) add_frames(fine, search.modes, 2 * search.modes, 0);
        if (!problem_.sem) return;
        constexpr double branch_cut_solves = 150;
        const double incident = add_data(fine, omega / speed, false);
        const double solves = problem_.sem->branch_cut ? branch_cut_solves : 0;
        add_solves(solves, fine.solve_seconds, fine.solve_bytes);
        add_frames(fine, search.modes + solves, static_cast<double>(problem_.snapshot_times.size()), incident);
    }

    void add_gem(const GemPart& part) {
        const bool is_damped = part.path == GemPath::damped;
        const ClusterSize size = fitted(part.omega_max, {.tolerance = part.body_tolerance(), .damped = is_damped});
        const double incident =
            part.data != nullptr ? add_data(size, part.omega_max / problem_.medium.speed, is_damped) : 0;
        const PathCost path = foresee_path(problem_, part);
        const double solves = gem_solves(problem_, part, path);
        cost_.frequencies += solves;
        add_work(path.seconds - path.solve_seconds);
        add_solves(solves, size.solve_seconds + near_term_seconds * probes_ * orders_per_point(size, incident),
                   size.solve_bytes);
        add_bytes(frequency_bytes * path.frequencies, "lower gem.omega_max, or ask for earlier times");
        const double wave_values = size.unknowns + 2 * size.waves.coefficients + 4 * incident + 3 * probes_;
        add_bytes(sizeof(Complex) * solves * (wave_values + frequency_bytes),
                  "lower gem.omega_max or the frequency_quadrature's points, or use fewer or nearer probes");
        add_frames(size, solves, static_cast<double>(problem_.snapshot_times.size()), incident);
    }

    const Case& problem_;
    const Excitation& excitation_;
    ErrorBudget budget_;
    double probes_;
    double grid_;
    Cost cost_;
    double largest_bytes_ = 0;
    double solver_bytes_ = 0;
};

}  // namespace

Cost estimate_cost(const Case& whole_plane, const Excitation& excitation) {
    return CostSum(whole_plane, excitation).cost();
}

Cost estimate_cost(const Case& given) {
    const Case problem = given.ground ? unfolded(given) : given;
    return estimate_cost(problem, problem.gem || problem.sem ? survey_excitation(problem) : Excitation{});
}

}  // namespace gemsem
