#include "methods/resonances/search_cost.hpp"

#include "gemsem/linalg.hpp"
#include "methods/resonances/array_search.hpp"
#include "methods/resonances/mode_count.hpp"
#include "methods/resonances/modes.hpp"

namespace gemsem {
namespace {

/// The evaluations of a search and its count: for any window, and for each mode in it.
constexpr double window_evaluations = 220;
constexpr double mode_evaluations = 12;
/// To polish a mode: the matrices that are assembled, and those that are factorised or kept at once.
constexpr double polishing_assemblies = 11;
constexpr double polishing_factorisations = 3;
constexpr double polishing_matrices = 4;
/// A fine skeleton with its solves costs this many ordinary solves. Polishing a mode costs that many.
constexpr double solves_per_fine_skeleton = 4;
constexpr double solves_per_array_mode = 12;
constexpr double assembled_entry_seconds = 1e-8;
constexpr double evaluation_seconds = 5e-5;

struct MatrixSeconds {
    double assembly = 0;
    double factorisation = 0;
};

/// For the dense matrix of the whole cluster.
MatrixSeconds matrix_seconds(const StepCosts& steps, double unknowns, double block_seconds, Complex k,
                             Rehearsal& rehearsal) {
    MatrixSeconds seconds{block_seconds + assembled_entry_seconds * unknowns * unknowns,
                          factorisation_seconds(unknowns)};
    if (!steps.cluster) return seconds;
    std::optional<ComplexMatrix> matrix;
    seconds.assembly = rehearsal.time(seconds.assembly, [&] {
        ComplexMatrix filled(steps.cluster->unknowns, steps.cluster->unknowns);
        System(*steps.cluster, k).assemble(filled);
        matrix = std::move(filled);
    });
    if (matrix) seconds.factorisation = rehearsal.time(seconds.factorisation, [&] { const Lu factors(*matrix); });
    return seconds;
}

}  // namespace

SearchCost foresee_search(const Case& problem, const StepCosts& coarse, const StepCosts& fine, Rehearsal& rehearsal) {
    const double speed = problem.medium.speed;
    const Rectangle& given = problem.resonances->window;
    const Rectangle window{{given.x.low / speed, given.x.high / speed}, {given.y.low / speed, given.y.high / speed}};
    const Complex middle(window.x.middle(), window.y.middle());
    const ClusterSize& size = fine.size;
    SearchCost cost{.modes = foreseen_modes(problem.bodies, window, size.extent)};
    // Unless the coarse cluster has been fitted, a wall is taken to have the same unknowns in both.
    const double wave_share = coarse.size.waves.coefficients / size.waves.coefficients;
    const double coarse_unknowns =
        coarse.cluster ? coarse.size.unknowns : size.wall_unknowns + wave_share * (size.unknowns - size.wall_unknowns);
    const auto takes_products = [&](double unknowns) {
        return is_matrix_free(unknowns, std::ssize(problem.bodies), size.has_direct_pairs);
    };

    const Rectangle searched = array_window(window);
    const auto skeletons =
        static_cast<double>(array_search_factorisations(searched, size.extent, damping_ceiling(problem.bodies)));
    if (takes_products(coarse_unknowns) && skeletons > 0) {
        cost.seconds = skeletons * solves_per_fine_skeleton * coarse.size.solve_seconds;
    } else {
        const MatrixSeconds each = matrix_seconds(coarse, coarse_unknowns, size.block_seconds, middle, rehearsal);
        const double evaluations = window_evaluations + mode_evaluations * cost.modes;
        cost.seconds = evaluations * (evaluation_seconds + each.assembly + each.factorisation);
        cost.bytes = 2 * sizeof(Complex) * coarse_unknowns * coarse_unknowns;
    }
    if (takes_products(size.unknowns)) {
        cost.seconds += cost.modes * solves_per_array_mode * size.solve_seconds;
        cost.bytes = std::max(cost.bytes, solves_per_fine_skeleton * size.solve_bytes);
    } else {
        const MatrixSeconds each = matrix_seconds(fine, size.unknowns, size.block_seconds, middle, rehearsal);
        cost.seconds +=
            cost.modes * (polishing_assemblies * each.assembly + polishing_factorisations * each.factorisation);
        cost.bytes = std::max(cost.bytes, polishing_matrices * sizeof(Complex) * size.unknowns * size.unknowns);
    }
    return cost;
}

}  // namespace gemsem
