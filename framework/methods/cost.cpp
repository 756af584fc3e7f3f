// The time and memory of a run. Each stage adds its own: how often it repeats each step, times what the step costs
// (step_costs.hpp). The rates are those of the reference core (rehearsal.hpp), and tests/benchmarks/forecast.py
// compares the forecast with real runs.

#include "methods/data/excitation.hpp"
#include "methods/data/space_nodes.hpp"
#include "methods/gem/plan.hpp"
#include "methods/gem/real/real_timing.hpp"
#include "methods/resonances/mode_count.hpp"
#include "methods/resonances/resonances.hpp"
#include "methods/resonances/search_cost.hpp"
#include "model/ground.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// The program and its libraries, before any case.
constexpr double base_bytes = 3.5e7;
/// Reading the case and writing its tables; then the survey of the data or the signals, and the checks of the result.
constexpr double base_seconds = 0.01;
constexpr double excitation_seconds = 0.07;
/// To place a body, and to write its outline.
constexpr double body_seconds = 2e-4;
/// A shorter forecast is not worth the milliseconds that it takes to measure the machine.
constexpr double least_scaled_seconds = 10;

/// What a point of the grid, a value of a frame, a node of the data and a frequency of the sum hold.
constexpr double point_bytes = 200;
constexpr double frame_value_bytes = 16;
constexpr double node_bytes = 300;
constexpr double frequency_bytes = 300;
/// Frames go in batches of at most this many values, or four times as many for a large array.
constexpr double batch_values = 1 << 22;

/// For one order of one series: at one point in one frame, at one node of the data, at one probe, and for one wave.
constexpr double frame_term_seconds = 1.2e-9;
constexpr double node_term_seconds = 2e-8;
constexpr double probe_term_seconds = 5e-8;
constexpr double wave_term_seconds = 1e-6;
/// A value's way into the result file.
constexpr double written_value_seconds = 3e-8;
/// A near field is evaluated at a skeleton of wavenumbers: so many, and more for each radian of the band across a body.
constexpr double fewest_near_wavenumbers = 12;
constexpr double near_wavenumbers_per_radian = 0.8;
/// The skeleton is picked, and each wave is fitted to it, on about this many points.
constexpr double skeleton_points = 50;
/// The real path integrates the data on two sets of nodes, and sums the field on one of them again.
constexpr double passes_over_nodes = 3;
/// It also finds each sharp resonance, polishes it and takes it out of the integrand.
constexpr double solves_per_sharp_mode = 120;
/// So many points tell which share of a grid lies in the near zones, and what a point there costs.
constexpr Index sampled_points = 400;
/// With patches, a point has the work of about this many bodies, however many there are.
constexpr double most_bodies_per_point = 30;

constexpr const char* solver_remedy =
    "use fewer bodies, wider gaps between them, a lower frequency, a looser tolerance or fewer --threads";

/// The path's count is for eight digits and bodies that hold the sound for a while. Gauss panels need about as many
/// points as digits, and more where resonances must be followed.
double adaptive_solves(const Case& problem, const PathCost& foreseen, const Trapping& trapping) {
    constexpr double usual_digits = 8;
    constexpr double fewest_digits = 2;
    constexpr Interval factors{0.4, 2};  // from no confinement to full
    const double digits = std::max(-std::log10(problem.tolerance), fewest_digits);
    return foreseen.solves * digits / usual_digits * std::lerp(factors.low, factors.high, trapping.confinement);
}

/// A rule that the case states says itself how many frequencies it starts with.
double stated_solves(const Case& problem, const GemPart& part, const PathCost& foreseen) {
    constexpr double most_asked = 1e7;
    if (foreseen.solves > most_asked) return foreseen.solves;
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

/// Points that cover a rectangle evenly, by the golden ratio.
std::vector<Point> spread_over(Interval x, Interval y) {
    std::vector<Point> points;
    for (Index i = 0; i < sampled_points; ++i) {
        const double middle = static_cast<double>(i) + 0.5;
        points.push_back({std::lerp(x.low, x.high, middle / sampled_points),
                          std::lerp(y.low, y.high, std::fmod(middle * std::numbers::phi, 1.0))});
    }
    return points;
}

class CostSum {
public:
    CostSum(const Case& problem, const Excitation& excitation, Rehearsal rehearsal)
        : problem_(problem),
          excitation_(excitation),
          rehearsal_(rehearsal),
          probes_(static_cast<double>(problem.probes.points.size())),
          grid_(static_cast<double>(problem.grid.x.size() * problem.grid.y.size())),
          cost_{.seconds = base_seconds + body_seconds * static_cast<double>(problem.bodies.size()),
                .bytes = base_bytes} {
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
    void add_solves(const ClusterSize& size, double count, double seconds) {
        const double at_once = std::clamp<double>(count, 1, thread_count());
        // The threads share one solve of a large array.
        cost_.seconds += count * seconds / (size.waves.bodies < fewest_foreseen_bodies ? at_once : thread_count());
        solver_bytes_ = std::max(solver_bytes_, at_once * size.solve_bytes);
    }

    void add_fit(const StepCosts& steps, double omega) {
        const ClusterSize& size = steps.size;
        constexpr double most_shown = 1e9;  // so that the integers hold it
        cost_.omega_max = std::max(cost_.omega_max, omega);
        cost_.largest_order =
            std::max(cost_.largest_order, static_cast<int>(std::min(size.waves.highest_order, most_shown)));
        cost_.unknowns = std::max(cost_.unknowns, static_cast<Index>(std::min(size.unknowns, most_shown * most_shown)));
        // A trial has two wavenumbers at once.
        add_solves(size, 2, steps.fit_seconds / 2);
    }

    /// The orders of all the series that reach one point.
    static double orders_per_point(const ClusterSize& size, double incident_orders) {
        const double share = size.waves.bodies > 0 ? std::min(1.0, most_bodies_per_point / size.waves.bodies) : 0;
        return share * size.waves.coefficients + incident_orders + 1;
    }

    /// One wave at the probes.
    double probe_seconds(const StepCosts& steps, double incident_orders) {
        const NearCost near = near_cost(steps, probes_, thinned<Point>(problem_.probes.points, sampled_points),
                                        Remainders::with, rehearsal_);
        return probe_term_seconds * probes_ * orders_per_point(steps.size, incident_orders) +
               near.points * near.point_seconds;
    }

    /// The near fields of so many waves, by way of a skeleton.
    double near_seconds(const NearCost& near, const ClusterSize& size, double waves) const {
        if (near.points == 0) return 0;
        const double radius = std::ranges::max(problem_.bodies, {}, &PlacedBody::radius).radius;
        const double radians = 2 * radius * size.waves.phase / size.extent;
        const double skeleton = fewest_near_wavenumbers + near_wavenumbers_per_radian * radians;
        const double by_skeleton = near.points * skeleton + 2 * skeleton_points * size.waves.bodies * waves;
        return near.point_seconds * std::min(near.points * waves, by_skeleton);
    }

    void add_frames(const StepCosts& steps, double waves, double frames, double incident_orders) {
        if (grid_ == 0 || frames == 0) return;
        const ClusterSize& size = steps.size;
        const double orders = orders_per_point(size, incident_orders);
        const double most_values = size.waves.bodies > 2 * most_bodies_per_point ? 4 * batch_values : batch_values;
        add_bytes(frame_value_bytes * std::min(grid_ * frames, std::max(most_values, 2 * grid_)),
                  "raise snapshots.spacing");
        const double batches = std::ceil(grid_ * frames / most_values);
        const Grid& grid = problem_.grid;
        const NearCost near =
            near_cost(steps, grid_, spread_over({grid.x.front(), grid.x.back()}, {grid.y.front(), grid.y.back()}),
                      Remainders::with, rehearsal_);
        add_work(frame_term_seconds * grid_ * (frames + 4) * orders + written_value_seconds * grid_ * frames +
                 wave_term_seconds * batches * waves * (size.waves.coefficients + 10 * incident_orders) +
                 batches * near_seconds(near, size, waves));
    }

    /// The number of incident orders, which is also about that of the radial nodes.
    double incident_orders(double wavenumber, bool is_damped) const {
        constexpr double fewest_incident_orders = 20;
        const Rectangle& support = excitation_.survey->support;
        double radius = std::max(support.x.width(), support.y.width()) / 2;
        if (!is_damped && !problem_.bodies.empty())
            radius += length(support.centre() - bounding_box(problem_.bodies).centre());
        return fewest_incident_orders + wavenumber * radius;
    }

    /// The integrals of the data against so many waves.
    void add_data(const StepCosts& steps, double wavenumber, bool is_damped, double waves) {
        const Rectangle& support = excitation_.survey->support;
        const double nodes = is_damped ? support.x.width() * support.y.width() * wavenumber * wavenumber / (pi * pi)
                                       : space_nodes(problem_, *excitation_.survey, wavenumber, steps.size.orders);
        cost_.space_nodes = std::max(cost_.space_nodes, nodes);
        add_bytes(node_bytes * nodes, "coarsen the space_quadrature, or lower gem.omega_max");
        const double incident = incident_orders(wavenumber, is_damped);
        add_bytes(4 * sizeof(Complex) * incident * incident,
                  "lower gem.omega_max, or bring the data closer to the bodies");
        if (is_damped) return;
        add_work(node_term_seconds * nodes * orders_per_point(steps.size, incident));
        const NearCost near =
            near_cost(steps, nodes, spread_over(support.x, support.y), Remainders::without, rehearsal_);
        add_work(passes_over_nodes * near_seconds(near, steps.size, waves));
    }

    void add_harmonic(const HarmonicStage& stage) {
        const StepCosts steps = harmonic_steps(problem_, rehearsal_);
        const ClusterSize& size = steps.size;
        add_fit(steps, std::ranges::max(stage.omega));
        const auto count = static_cast<double>(stage.omega.size());
        const auto angles = static_cast<double>(stage.far_field.size());
        const double at_points = probe_seconds(steps, 0) + node_term_seconds * angles * size.waves.coefficients;
        add_solves(size, count, size.solve_seconds + at_points);
        add_bytes(2 * sizeof(Complex) * count * (probes_ + size.unknowns + angles),
                  "ask for fewer harmonic.omega, harmonic.far_field or probes.points");
        if (stage.fields) add_frames(steps, count, 2 * count, 0);
    }

    void add_resonances(const ResonanceStage& stage) {
        const double wavenumber = search_wavenumber(problem_);
        const double data_wavenumber =
            problem_.sem ? excitation_.survey->wavenumber_at_walls(ErrorBudget{problem_.tolerance}.bodies()) : 0;
        const StepCosts coarse = coarse_steps(problem_, rehearsal_);
        const StepCosts fine = fine_steps(problem_, data_wavenumber, rehearsal_);
        for (const StepCosts* steps : {&coarse, &fine}) add_fit(*steps, wavenumber * problem_.medium.speed);
        const SearchCost search = foresee_search(problem_, coarse, fine, rehearsal_);
        add_work(search.seconds);
        solver_bytes_ = std::max(solver_bytes_, thread_count() * search.bytes);
        if (stage.fields) add_frames(fine, search.modes, 2 * search.modes, 0);
        if (!problem_.sem) return;
        constexpr double branch_cut_solves = 150;
        const double solves = problem_.sem->branch_cut ? branch_cut_solves : 0;
        add_data(fine, wavenumber, false, search.modes + solves);
        add_solves(fine.size, solves, fine.size.solve_seconds);
        add_frames(fine, search.modes + solves, static_cast<double>(problem_.snapshot_times.size()),
                   incident_orders(wavenumber, false));
    }

    void add_gem(const GemPart& part) {
        const bool is_damped = part.path == GemPath::damped;
        const double wavenumber = part.omega_max / problem_.medium.speed;
        const double incident = part.data != nullptr ? incident_orders(wavenumber, is_damped) : 0;
        const StepCosts steps = gem_steps(problem_, part, incident, rehearsal_);
        const ClusterSize& size = steps.size;
        add_fit(steps, part.omega_max);
        const PathCost path = foresee_path(problem_, part);
        const bool is_adaptive = !is_damped && !problem_.gem->frequency_quadrature_stated;
        const Trapping trapping = is_adaptive ? foresee_trapping(problem_.bodies, wavenumber) : Trapping{};
        const double solves = is_damped     ? path.solves
                              : is_adaptive ? adaptive_solves(problem_, path, trapping)
                                            : stated_solves(problem_, part, path);
        if (part.data != nullptr) add_data(steps, wavenumber, is_damped, solves);
        cost_.frequencies += solves;
        add_work(path.seconds - path.solve_seconds);
        add_solves(size, solves, size.solve_seconds + probe_seconds(steps, incident));
        add_work(solves_per_sharp_mode * trapping.sharp_modes * size.solve_seconds);
        add_bytes(frequency_bytes * path.frequencies, "lower gem.omega_max, or ask for earlier times");
        const double wave_values = size.unknowns + 2 * size.waves.coefficients + 4 * incident + 3 * probes_;
        add_bytes(sizeof(Complex) * solves * (wave_values + frequency_bytes),
                  "lower gem.omega_max or the frequency_quadrature's points, or use fewer or nearer probes");
        add_frames(steps, solves, static_cast<double>(problem_.snapshot_times.size()), incident);
    }

    const Case& problem_;
    const Excitation& excitation_;
    Rehearsal rehearsal_;
    double probes_;
    double grid_;
    Cost cost_;
    double largest_bytes_ = 0;
    double solver_bytes_ = 0;
};

Case whole_plane_of(const Case& given) {
    return given.ground ? unfolded(given) : given;
}

Excitation excitation_of(const Case& problem) {
    return problem.gem || problem.sem ? survey_excitation(problem) : Excitation{};
}

}  // namespace

Cost estimate_cost(const Case& whole_plane, const Excitation& excitation) {
    Cost cost = CostSum(whole_plane, excitation, Rehearsal(0)).cost();
    if (cost.seconds > least_scaled_seconds) cost.seconds *= machine_slowness();
    return cost;
}

Cost estimate_cost(const Case& given) {
    const Case problem = whole_plane_of(given);
    return estimate_cost(problem, excitation_of(problem));
}

Cost rehearse_cost(const Case& given, double seconds) {
    const Case problem = whole_plane_of(given);
    Cost cost = CostSum(problem, excitation_of(problem), Rehearsal(seconds)).cost();
    cost.seconds *= machine_slowness();
    return cost;
}

}  // namespace gemsem
