#include "methods/sem/sem.hpp"

#include <fmt/core.h>

#include "gemsem/errors.hpp"
#include "methods/sem/branch_cut.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// A wave's weight is amplitude exp(-i omega t).
struct Decay {
    Complex amplitude;
    Complex omega;
};

/// Modes grow like exp(|Im k| r), and that must stay within the range of a double.
void refuse_overflow(const Case& problem, const Survey& survey, const Cluster& cluster) {
    double reach = length({survey.support.x.width(), survey.support.y.width()}) / 2 +
                   length(survey.support.centre() - cluster.centre);
    for (const Point point : outermost_points(problem)) reach = std::max(reach, length(point - cluster.centre));
    const double deepest = 120 * problem.medium.speed / reach;
    if (-problem.resonances->window.y.low <= deepest) return;
    throw InputError(fmt::format(
        "sem: the modes grow too fast to be summed {:.4g} from the bodies. Raise the lower end of resonances.imag to "
        "{:.3g} or above, or bring the data, probes and snapshots closer.",
        reach, -deepest));
}

}  // namespace

Expansion run_sem(Run& run, const Survey& survey, const ModeSet& modes) {
    const Case& problem = run.problem;
    const Cluster& cluster = *modes.cluster;
    refuse_overflow(problem, survey, cluster);
    run.report("modes", 0);
    Expansion expansion{modes.cluster};
    std::vector<Decay> decays;
    std::vector<Complex> wavenumbers;
    for (const Eigenspace& space : modes.spaces) {
        expansion.waves.insert(expansion.waves.end(), space.modes.begin(), space.modes.end());
        decays.resize(expansion.waves.size(), {0, problem.medium.speed * space.k});
        wavenumbers.push_back(space.modes.front().k);
    }
    const BranchCut cut(problem, cluster, survey);
    if (problem.sem->branch_cut) std::ranges::copy(cut.wavenumbers(), std::back_inserter(wavenumbers));
    SemResults results{.modes = std::ssize(decays)};

    if (!wavenumbers.empty()) {
        const SpaceNodes nodes = place_nodes(problem, survey, cluster, problem.sem->space_quadrature, 1.3);
        const auto order_at = [&](double extent) {
            return problem.sem->branch_cut ? cut.incident_order(cut.depth(), extent) : -1;
        };
        const DataIntegrals data(problem, survey, cluster, nodes, order_at, wavenumbers);
        parallel_for(results.modes, [&](Index j) {
            const ModeIntegrals integrals = integrate_mode(data, expansion.waves[j]);
            decays[j].amplitude = integrals.potential + imaginary_unit * integrals.rate / decays[j].omega;
        });
        for (CutNode& node : problem.sem->branch_cut ? cut.integrate(run, data) : std::vector<CutNode>()) {
            expansion.waves.push_back(std::move(node.wave));
            decays.push_back({2 * node.weight, {0, -node.sigma}});
        }
        results.branch_cut_nodes = std::ssize(decays) - results.modes;
        results.space_nodes = std::ssize(nodes.points);
    }

    const PointField probes(cluster, problem.probes.points);
    expansion.at_probes.reset(probes.size(), std::ssize(decays));
    parallel_for(std::ssize(decays), [&](Index l) {
        std::ranges::copy(probes(expansion.waves[l]), expansion.at_probes.column(l).begin());
    });
    expansion.weights = [decays](double time, std::span<Complex> weights, std::span<Complex> rates) {
        for (std::size_t l = 0; l < decays.size(); ++l) {
            const Complex rate = -imaginary_unit * decays[l].omega;
            weights[l] = rate.real() * time < -600 ? 0 : decays[l].amplitude * std::exp(rate * time);
            rates[l] = rate * weights[l];
        }
    };
    results.traces = probe_traces(problem, expansion);
    run.results.sem = std::move(results);
    return expansion;
}

}  // namespace gemsem
