#include "methods/sem/sem.hpp"

#include <fmt/format.h>

#include "gemsem/errors.hpp"
#include "methods/data/data_rules.hpp"
#include "methods/data/data_samples.hpp"
#include "methods/sem/branch_cut.hpp"
#include "model/absorption.hpp"
#include "model/error_budget.hpp"
#include "support/parallel.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// Modes grow like exp(|Im k| r), and that must stay within the range of a double.
void refuse_overflow(const Case& problem, const Survey& survey, const Cluster& cluster) {
    double reach = length({survey.support.x.width(), survey.support.y.width()}) / 2 +
                   length(survey.support.centre() - cluster.centre);
    for (const Point point : outermost_points(problem)) reach = std::max(reach, length(point - cluster.centre));
    constexpr double most_exponent = 120;  // at the data and again at the point, with room for their product
    const double deepest = most_exponent * problem.medium.speed / reach;
    if (-problem.resonances->window.y.low <= deepest) return;
    throw InputError(fmt::format(
        "sem: the modes grow too fast to be summed {:.4g} from the bodies. Raise the lower end of resonances.imag to "
        "{:.3g} or above, or bring the data, probes and snapshots closer.",
        reach, -deepest));
}

/// The tail is right only if the body's resonances keep clear of it, which nothing but `Losses` can tell.
void refuse_undeclared_loss(const Case& problem, const Cluster& cluster) {
    const std::optional<Absorber> absorber = find_undeclared_absorber(problem, cluster.wavenumber);
    if (!absorber) return;
    throw InputError(fmt::format(R"(sem: {}. The SEM needs that interface; use "gem" alone.)",
                                 describe_absorber(problem, *absorber)));
}

/// The weight of a normalised mode at t = 0: twice its coefficient, for its mirror image adds the conjugate.
Complex mode_amplitude(const DataIntegrals& data, const Wave& mode, double speed) {
    const ModeIntegrals integrals = integrate_mode(data, mode);
    return integrals.potential + imaginary_unit * integrals.rate / (speed * mode.k);
}

/// How far other nodes move the modes' sum, from a few modes, at the bodies once all the data have reached them.
double mode_integral_error(const Case& problem, const Survey& survey, const Cluster& cluster,
                           std::span<const Wave> modes, const DataIntegrals& used, const SpaceNodes& others) {
    const std::vector<Wave> some = thinned(modes, 5);
    std::vector<Complex> wavenumbers;
    wavenumbers.reserve(some.size());
    for (const Wave& mode : some) wavenumbers.push_back(mode.k);
    const DataIntegrals other(
        problem, survey, cluster, others, [](double /*extent*/) { return -1; }, wavenumbers);
    double squares = 0;
    for (const Wave& mode : some) {
        const double speed = problem.medium.speed;
        const double change = std::abs(mode_amplitude(used, mode, speed) - mode_amplitude(other, mode, speed));
        const double height =
            std::max(largest_entry(as_column(mode.outgoing)), largest_entry(as_column(mode.interior)));
        squares += std::pow(change * height * std::exp(mode.k.imag() * (used.extent() + cluster.extent)), 2);
    }
    return std::sqrt(squares * static_cast<double>(modes.size()) / static_cast<double>(some.size())) / survey.peak;
}

void check_mode_integrals(Run& run, const Survey& survey, const Cluster& cluster, std::span<const Wave> modes,
                          const DataIntegrals& used) {
    const Case& problem = run.problem;
    const double allowed = ErrorBudget{problem.tolerance}.sem_space_quadrature();
    double error = 0;
    // A coarser rule that agrees is the cheaper proof. If it does not, a finer one tells which of the two is off.
    for (const double fineness : {1.0, space_refinement * space_refinement}) {
        const SpaceNodes others = place_nodes(problem, survey, cluster, problem.defaults.space_quadrature, fineness);
        error = mode_integral_error(problem, survey, cluster, modes, used, others);
        if (error <= allowed) return;
    }
    run.miss(
        fmt::format("The SEM's integrals of the data against the modes are good to about {:.1e} "
                    "only. Refine sem.space_quadrature, or smooth the data.",
                    error));
}

}  // namespace

Solution run_sem(Run& run, const Survey& survey, const ModeSet& modes) {
    const Case& problem = run.problem;
    const Cluster& cluster = *modes.cluster;
    refuse_overflow(problem, survey, cluster);
    refuse_undeclared_loss(problem, cluster);
    run.report("modes", 0);
    Expansion expansion{modes.cluster};
    std::vector<Oscillations::Term> terms;
    std::vector<Complex> wavenumbers;
    for (const Eigenspace& space : modes.spaces) {
        expansion.waves.insert(expansion.waves.end(), space.modes.begin(), space.modes.end());
        terms.resize(expansion.waves.size(), {0, problem.medium.speed * space.k});
        wavenumbers.push_back(space.modes.front().k);
    }
    const BranchCut cut(problem, cluster, survey);
    if (problem.sem->branch_cut) std::ranges::copy(cut.wavenumbers(), std::back_inserter(wavenumbers));
    SemResults results{.modes = std::ssize(terms)};

    if (!wavenumbers.empty()) {
        const SpaceNodes nodes = place_nodes(problem, survey, cluster, problem.sem->space_quadrature, space_refinement);
        const auto order_at = [&](double extent) {
            return problem.sem->branch_cut ? cut.incident_order(cut.depth(), extent) : -1;
        };
        const DataIntegrals data(problem, survey, cluster, nodes, order_at, wavenumbers);
        parallel_for(results.modes, [&](Index j) {
            terms[j].amplitude = mode_amplitude(data, expansion.waves[j], problem.medium.speed);
        });
        if (results.modes > 0) check_mode_integrals(run, survey, cluster, expansion.waves, data);
        for (CutNode& node : problem.sem->branch_cut ? cut.integrate(run, data) : std::vector<CutNode>()) {
            expansion.waves.push_back(std::move(node.wave));
            terms.push_back({2 * node.weight, {0, -node.sigma}});
        }
        results.branch_cut_nodes = std::ssize(terms) - results.modes;
        results.space_nodes = std::ssize(nodes.points);
    }

    expansion.time_dependence = std::make_shared<Oscillations>(std::move(terms));
    expansion.at_probes = expansion.waves_at(problem.probes.points, locate_all(problem, problem.probes.points));
    std::vector<Expansion> sum;
    sum.push_back(std::move(expansion));
    Solution solution(problem, std::move(sum), {});
    results.traces = solution.at_probes();
    run.results.sem = std::move(results);
    return solution;
}

}  // namespace gemsem
