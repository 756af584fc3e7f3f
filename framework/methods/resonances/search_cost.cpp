#include "methods/resonances/search_cost.hpp"

#include "gemsem/linalg.hpp"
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

/// Of the modes of a cavity, this share is taken to be sharp. It depends on the opening, which only a search can tell.
constexpr double sharp_share_of_cavity = 1.0 / 3;

/// The area of a body's circle times its index squared, or 0 if it is solid at its centre.
double resonant_area(const PlacedBody& placed) {
    const bool is_solid = locate({&placed, 1}, placed.placement.centre).material.kind == Material::Kind::solid;
    return is_solid ? 0 : pi * std::pow(placed.radius * placed.body->largest_index(), 2);
}

/// The fluid that the bodies enclose between them. A sparse array traps no more than its bodies' own area would.
double enclosed_area(std::span<const PlacedBody> bodies) {
    constexpr double most_per_body_area = 3;
    double radius = 0;
    double covered = 0;
    for (const PlacedBody& placed : bodies) {
        radius = std::max(radius, placed.radius);
        covered += pi * placed.radius * placed.radius;
    }
    const Rectangle hull = bounding_box(bodies);
    const double between_centres = (hull.x.width() - 2 * radius) * (hull.y.width() - 2 * radius);
    const double filling = covered / (hull.x.width() * hull.y.width());
    return std::min(between_centres * std::max(1 - filling, 0.0), most_per_body_area * covered);
}

/// By Weyl's law a fluid area A of index n has A n^2 k / (2 pi) modes per unit of k, and the waves that creep round the
/// bodies add about their extent. They leak across that extent, so a shallow window holds only its share of them.
double foreseen_modes(const Case& problem, const Rectangle& window, double extent) {
    double area = enclosed_area(problem.bodies);
    for (const PlacedBody& placed : problem.bodies) area += resonant_area(placed);
    const double share = std::min(1.0, std::sqrt(-window.y.low * extent));
    return 1 + share * (area * window.x.middle() / (2 * pi) + extent) * window.x.width();
}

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

// In a slow body, total reflection holds the rays that pass its centre at more than 1 / n of its radius.
double foreseen_sharp_modes(std::span<const PlacedBody> bodies, double wavenumber) {
    double area = 0;
    for (const PlacedBody& placed : bodies) {
        const bool is_cavity = locate({&placed, 1}, placed.placement.centre).material.kind == Material::Kind::ambient;
        const double sine = std::min(1 / placed.body->largest_index(), 1.0);
        const double reflected = 2 / pi * (std::acos(sine) - sine * std::sqrt(1 - sine * sine));
        area += resonant_area(placed) * std::max(reflected, is_cavity ? sharp_share_of_cavity : 0);
    }
    return area * wavenumber * wavenumber / (4 * pi);
}

SearchCost foresee_search(const Case& problem, const StepCosts& coarse, const StepCosts& fine, Rehearsal& rehearsal) {
    const double speed = problem.medium.speed;
    const Rectangle& given = problem.resonances->window;
    const Rectangle window{{given.x.low / speed, given.x.high / speed}, {given.y.low / speed, given.y.high / speed}};
    const Complex middle(window.x.middle(), window.y.middle());
    const ClusterSize& size = fine.size;
    SearchCost cost{.modes = foreseen_modes(problem, window, size.extent)};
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
