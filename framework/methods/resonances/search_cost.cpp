#include "methods/resonances/search_cost.hpp"

#include "methods/resonances/array_search.hpp"
#include "methods/resonances/modes.hpp"

namespace gemsem {
namespace {

/// The evaluations of a search and its count: for any window, and for each mode in it.
constexpr double window_evaluations = 250;
constexpr double mode_evaluations = 18;
/// To polish a mode: the matrices that are assembled, and those that are factorised or kept at once.
constexpr double polishing_assemblies = 11;
constexpr double polishing_factorisations = 3;
constexpr double polishing_matrices = 4;
/// A fine skeleton with its solves costs this many ordinary solves. Polishing a mode costs that many.
constexpr double solves_per_fine_skeleton = 4;
constexpr double solves_per_array_mode = 12;
constexpr double assembled_entry_seconds = 1e-8;
constexpr double evaluation_seconds = 5e-5;

/// By Weyl's law a fluid area A of index n has A n^2 k / (2 pi) modes per unit of k. Those between the bodies leak
/// across the cluster's extent, so a shallow window holds only its share of them.
double foreseen_modes(const Case& problem, const Rectangle& window, double extent) {
    double own_area = 0;
    for (const PlacedBody& placed : problem.bodies)
        own_area += pi * std::pow(placed.radius * placed.body->largest_index(), 2);
    const double shared_area = std::min(pi * extent * extent, 4 * own_area);
    const double area = problem.bodies.size() > 1 ? shared_area : own_area;
    const double share = std::min(1.0, std::sqrt(-window.y.low * extent));
    return 1 + share * (area * window.x.middle() / (2 * pi) + extent) * window.x.width();
}

}  // namespace

SearchCost foresee_search(const Case& problem, const ClusterSize& coarse, const ClusterSize& fine) {
    const double speed = problem.medium.speed;
    const Rectangle& given = problem.resonances->window;
    const Rectangle window{{given.x.low / speed, given.x.high / speed}, {given.y.low / speed, given.y.high / speed}};
    SearchCost cost{.modes = foreseen_modes(problem, window, fine.extent)};
    // A wall's unknowns are the same in both clusters.
    const double wave_share = coarse.waves.coefficients / fine.waves.coefficients;
    const double coarse_unknowns = fine.wall_unknowns + wave_share * (fine.unknowns - fine.wall_unknowns);
    const auto assembly_seconds = [&](double unknowns) {
        return evaluation_seconds + fine.block_seconds + assembled_entry_seconds * unknowns * unknowns;
    };
    const auto takes_products = [&](double unknowns) {
        return is_matrix_free(unknowns, std::ssize(problem.bodies), fine.has_direct_pairs);
    };

    const Rectangle searched = array_window(window);
    const auto skeletons =
        static_cast<double>(array_search_factorisations(searched, fine.extent, damping_ceiling(problem.bodies)));
    if (takes_products(coarse_unknowns) && skeletons > 0) {
        cost.seconds = skeletons * solves_per_fine_skeleton * coarse.solve_seconds;
    } else {
        const double evaluations = window_evaluations + mode_evaluations * cost.modes;
        cost.seconds = evaluations * (assembly_seconds(coarse_unknowns) + factorisation_seconds(coarse_unknowns));
        cost.bytes = 2 * sizeof(Complex) * coarse_unknowns * coarse_unknowns;
    }
    if (takes_products(fine.unknowns)) {
        cost.seconds += cost.modes * solves_per_array_mode * fine.solve_seconds;
        cost.bytes = std::max(cost.bytes, solves_per_fine_skeleton * fine.solve_bytes);
    } else {
        cost.seconds += cost.modes * (polishing_assemblies * assembly_seconds(fine.unknowns) +
                                      polishing_factorisations * factorisation_seconds(fine.unknowns));
        cost.bytes = std::max(cost.bytes, polishing_matrices * sizeof(Complex) * fine.unknowns * fine.unknowns);
    }
    return cost;
}

}  // namespace gemsem
