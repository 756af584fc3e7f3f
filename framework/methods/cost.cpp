// The sizes of a run, foreseen without solving anything.

#include "cluster/forecast.hpp"
#include "methods/data/excitation.hpp"
#include "methods/data/space_nodes.hpp"
#include "methods/gem/plan.hpp"
#include "methods/gem/real/real_timing.hpp"
#include "methods/resonances/resonances.hpp"
#include "model/ground.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

constexpr double operations_per_second = 1e10;  // of one thread, on a mixture of products and recurrences
constexpr double base_bytes = 1e8;

/// Keeps the sum of the memory, and the remedy for its largest part.
class Memory {
public:
    explicit Memory(Cost& cost) : cost_(cost) { cost_.bytes = base_bytes; }

    void add(double bytes, const char* remedy) {
        cost_.bytes += bytes;
        if (bytes <= largest_) return;
        largest_ = bytes;
        cost_.remedy = remedy;
    }

private:
    Cost& cost_;
    double largest_ = 0;
};

double top_frequency(const Case& problem, std::span<const GemPart> parts) {
    double omega = 0;
    for (const GemPart& part : parts) omega = std::max(omega, part.omega_max);
    if (problem.harmonic) omega = std::max(omega, std::ranges::max(problem.harmonic->omega));
    if (problem.resonances) {
        omega = std::max(omega, window_wavenumber(problem.resonances->window, problem.medium) * problem.medium.speed);
    }
    return omega;
}

/// A rule that the case states says itself how many frequencies it starts with.
double gem_solves(const Case& problem, const GemPart& part, const PathCost& foreseen) {
    constexpr double most_asked = 1e7;
    if (!problem.gem->frequency_quadrature_stated || foreseen.solves > most_asked) return foreseen.solves;
    const Plugin<FrequencyQuadrature>& plugin = problem.gem->frequency_quadrature;
    return call_plugin(plugin.type, [&] {
        const std::unique_ptr<FrequencyRule> rule(plugin.instance->make_rule(
            {part.omega_max, problem.tolerance * part.peak, real_timing(problem, part).delay, {}}));
        if (!rule) blame_plugin(plugin.type, "made no rule");
        return static_cast<double>(rule->pending().size()) * (std::isfinite(rule->alias_time()) ? 1 : 2);
    });
}

double space_nodes(const Case& problem, const Survey& survey, double wavenumber, const std::vector<double>& orders) {
    const DataIntegrand integrand(problem, survey, wavenumber, orders, 1.3);
    const auto expected = [&](const Plugin<SpaceQuadrature>& plugin) {
        return call_plugin(plugin.type, [&] { return plugin.instance->expected_nodes(integrand); });
    };
    return std::max({expected(problem.defaults.space_quadrature),
                     problem.gem ? expected(problem.gem->space_quadrature) : 0,
                     problem.sem ? expected(problem.sem->space_quadrature) : 0});
}

}  // namespace

Cost estimate_cost(const Case& given) {
    const Case problem = given.ground ? unfolded(given) : given;
    const Excitation excitation = problem.gem || problem.sem ? survey_excitation(problem) : Excitation{};
    const std::vector<GemPart> parts = problem.gem ? plan_gem(problem, excitation) : std::vector<GemPart>();
    Cost cost{.omega_max = top_frequency(problem, parts), .warnings = excitation.warnings(problem)};
    Memory memory(cost);
    const double wavenumber = cost.omega_max / problem.medium.speed;
    const ClusterSize cluster = foresee_cluster(problem.bodies, wavenumber, ErrorBudget{problem.tolerance}.bodies());
    const double size = cluster.coefficients;
    for (const double order : cluster.orders) {
        cost.largest_order = std::max(cost.largest_order, static_cast<int>(std::min(order, 1e9)));
    }
    cost.unknowns = static_cast<Index>(std::min(size, 1e15));
    const double entries = problem.resonances ? 3 * size * size : 1.5 * cluster.factorised * cluster.factorised;
    memory.add(16 * (entries + cluster.translations) * thread_count(),
               "use fewer bodies, wider gaps between them, a lower frequency, a looser tolerance or fewer --threads");

    const auto probes = static_cast<double>(problem.probes.points.size());
    const auto grid = static_cast<double>(problem.grid.x.size() * problem.grid.y.size());
    const auto bodies = static_cast<double>(problem.bodies.size());
    memory.add(300 * grid, "raise snapshots.spacing");
    memory.add(64 * probes * static_cast<double>(problem.probes.times.size()),
               "ask for fewer probes.points or probes.times");
    double solves = problem.harmonic ? static_cast<double>(problem.harmonic->omega.size()) : 0;
    memory.add(32 * solves * (probes + size + (problem.harmonic ? problem.harmonic->far_field.size() : 0)),
               "ask for fewer harmonic.omega, harmonic.far_field or probes.points");

    double incident = 0;  // orders, which is also about the number of radial nodes
    if (excitation.survey) {
        const Rectangle& support = excitation.survey->support;
        const bool is_even = !problem.sem && parts.front().path == GemPath::damped;
        cost.space_nodes = is_even ? support.x.width() * support.y.width() * wavenumber * wavenumber / (pi * pi)
                                   : space_nodes(problem, *excitation.survey, wavenumber, cluster.orders);
        memory.add(300 * cost.space_nodes, "coarsen the space_quadrature, or lower gem.omega_max");
        incident = 20 + wavenumber * (std::max(support.x.width(), support.y.width()) / 2 +
                                      (is_even || problem.bodies.empty()
                                           ? 0
                                           : length(support.centre() - bounding_box(problem.bodies).centre())));
        memory.add(64 * incident * incident, "lower gem.omega_max, or bring the data closer to the bodies");
    }
    for (const GemPart& part : parts) {
        const PathCost foreseen = foresee_path(problem, part);
        const double own_solves = gem_solves(problem, part, foreseen);
        cost.frequencies += own_solves;
        memory.add(300 * foreseen.frequencies, "lower gem.omega_max, or ask for earlier times");
        memory.add(16 * own_solves * (3 * size + 4 * incident + 3 * probes + 300),
                   "lower gem.omega_max or the frequency_quadrature's points, or use fewer or nearer probes");
        solves += own_solves;
    }
    const double frames = static_cast<double>(problem.snapshot_times.size()) + 1;
    const double searches = problem.resonances ? 1500 : 0;
    const double operations =
        solves * (std::pow(cluster.factorised, 3) / 8 + 300 * size * size + 100 * incident * incident) +
        searches * (std::pow(cluster.factorised, 3) + 100 * size * size) +
        (size + incident + 20 * bodies) * (frames * 20 * grid + 200 * cost.space_nodes);
    cost.seconds = 0.05 + operations / (operations_per_second * thread_count());
    return cost;
}

}  // namespace gemsem
