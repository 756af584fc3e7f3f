#include "methods/resonances/resonances.hpp"

#include <fmt/format.h>

#include <utility>

#include "cluster/fit.hpp"
#include "field/point_field.hpp"
#include "gemsem/search_solvers.hpp"
#include "methods/grid_fields.hpp"
#include "methods/resonances/parity.hpp"
#include "model/absorption.hpp"
#include "model/error_budget.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// Above this Q, rounding alone hides the width of a root.
constexpr double largest_resolved_q = 1e13;

Rectangle scaled(const Rectangle& box, double factor) {
    return {{factor * box.x.low, factor * box.x.high}, {factor * box.y.low, factor * box.y.high}};
}

/// A sunflower pattern over each body's circle and a little beyond, which no symmetry of a mode can hide in.
std::vector<Point> signature_points(const Cluster& cluster) {
    const Index count = std::clamp<Index>(160 / cluster.size(), 4, 48);
    std::vector<Point> points;
    for (const PlacedBody& placed : cluster.bodies) {
        for (Index j = 0; j < count; ++j) {
            const double r = 1.4 * placed.radius * std::sqrt((j + 0.5) / count);
            points.push_back(placed.placement.centre + polar_point(r, 2 * pi * j / std::numbers::phi));
        }
    }
    return points;
}

std::vector<Resonance> list_resonances(const ModeSet& modes, double speed) {
    const PointField field(*modes.cluster, signature_points(*modes.cluster), Remainders::without);
    std::vector<Resonance> resonances;
    for (const Eigenspace& space : modes.spaces) {
        ComplexMatrix signature(field.size(), std::ssize(space.modes));
        for (Index p = 0; p < signature.columns(); ++p) {
            std::ranges::copy(field(space.modes[p]), signature.column(p).begin());
        }
        resonances.push_back(
            {speed * space.k, static_cast<int>(space.modes.size()), space.residual, std::move(signature)});
    }
    return resonances;
}

/// Such a root would be a wave that grows by itself, which no passive body allows.
void warn_of_growing_roots(Run& run, const ModeSet& modes) {
    for (const Eigenspace& space : modes.spaces) {
        if (space.k.imag() <= 0) continue;
        const Complex omega = run.problem.medium.speed * space.k;
        run.miss(fmt::format(
            "There is a root above the real axis, at omega = {:.9g}{:+.3g}i, and it is not listed. Either a body gives "
            "energy to the wave, or its solver is less accurate than it claims; try `gemsem check-plugin`.",
            omega.real(), omega.imag()));
    }
}

void warn_of_unresolved_widths(Run& run, const ModeSet& modes) {
    Index count = 0;
    double least_q = largest_resolved_q;
    for (const Eigenspace& space : modes.spaces) {
        const double q = space.k.real() / (-2 * space.k.imag());
        if (!space.width_unresolved && q <= largest_resolved_q) continue;
        ++count;
        least_q = std::min(least_q, q);
    }
    if (count == 0) return;
    run.warn("q-unresolved",
             fmt::format("{0} resonances are sharper than the accuracy of their roots can show. Their "
                         "frequencies hold, but read a Q of {1:.1e} or more as a lower bound of {1:.1e}.",
                         count, least_q));
}

void warn_of_doubts(Run& run, const SearchResult& search, const ModeSet& modes) {
    const Cluster& cluster = *modes.cluster;
    for (const Rectangle& region : search.unconfirmed) {
        const Rectangle box = scaled(region, run.problem.medium.speed);
        run.warn("resonances-unconfirmed",
                 fmt::format(
                     "The number of resonances with {:.6g} <= Re omega <= {:.6g} and {:.6g} <= Im omega <= {:.6g} is "
                     "not the winding number there, so some may be missing. Try other finders, or a shallower "
                     "window.",
                     box.x.low, box.x.high, box.y.low, box.y.high));
    }
    warn_of_unresolved_widths(run, modes);
    for (const Eigenspace& space : modes.spaces) {
        if (space.error <= run.problem.tolerance) continue;
        const Complex omega = run.problem.medium.speed * space.k;
        run.miss(
            fmt::format("The resonance at omega = {:.9g}{:+.3g}i did not settle, and is good to about {:.1e} only. "
                        "Two modes may all but coincide there, or rounding may hide so deep a root.",
                        omega.real(), omega.imag(), space.error));
    }
    const double error = std::max(cluster.error * cluster.error, cluster.wall_error);
    if (error > run.problem.tolerance) {
        run.miss(fmt::format(
            "The resonances are good to about {:.1e} only: the bodies' orders or walls reached their limit. Move "
            "their walls farther from each other.",
            error));
    }
}

Cluster cluster_for_search(const Case& problem, bool roots_only) {
    return fit_cluster(problem.bodies, {.wavenumber = search_wavenumber(problem),
                                        .tolerance = ErrorBudget::search_bodies(),
                                        .order_tolerance = ErrorBudget{problem.tolerance}.search_orders(),
                                        .roots_only = roots_only});
}

/// Whether polishing has moved a root farther than the bodies' search solvers promised. Then they may have split a
/// double root, or have pushed a root out of the window.
bool search_solvers_failed(const Case& problem, const SearchResult& search, const ModeSet& modes) {
    const auto has_search_solver = [](const PlacedBody& placed) {
        return call_plugin(placed.type, [&] { return placed.body->optional<SearchSolvers>() != nullptr; });
    };
    const auto has_moved = [&](const ConfirmedRoot& root) {
        return std::ranges::none_of(modes.spaces, [&](const Eigenspace& space) {
            return std::abs(space.k - root.position) <= ErrorBudget::search_bodies() * std::abs(root.position);
        });
    };
    return std::ranges::any_of(problem.bodies, has_search_solver) && std::ranges::any_of(search.roots, has_moved);
}

}  // namespace

// A zero of H_n or H_n' at x - iy has n < x + 1.51 y.
double search_wavenumber(const Case& problem) {
    const Rectangle& window = problem.resonances->window;
    return std::max((window.x.high - 1.55 * window.y.low) / problem.medium.speed, resonant_wavenumber(problem));
}

Cluster coarse_cluster(const Case& problem) {
    return cluster_for_search(problem, true);
}

Cluster fine_cluster(const Case& problem, double data_wavenumber) {
    return fit_cluster(problem.bodies, {.wavenumber = search_wavenumber(problem),
                                        .tolerance = ErrorBudget{problem.tolerance}.mode_bodies(),
                                        .data_wavenumber = data_wavenumber});
}

ModeSet run_resonances(Run& run, double data_wavenumber) {
    const Case& problem = run.problem;
    const ResonanceStage& stage = *problem.resonances;
    const double speed = problem.medium.speed;
    const double distinct = ErrorBudget{problem.tolerance}.root_separation();

    run.report("resonances", 0);
    const Cluster coarse = coarse_cluster(problem);
    std::vector<Root> guesses;
    for (const Resonance& guess : run.guesses()) guesses.push_back({guess.omega / speed, guess.multiplicity, {}});
    const Rectangle window = scaled(stage.window, 1 / speed);
    SearchResult search = search_cluster(coarse, window, distinct, stage.finders, guesses);

    run.report("resonances", 0.7);
    ModeSet modes{std::make_shared<Cluster>(fine_cluster(problem, data_wavenumber))};
    modes.spaces = find_modes(*modes.cluster, search.roots, distinct);
    if (search_solvers_failed(problem, search, modes)) {
        guesses.clear();
        for (const Eigenspace& space : modes.spaces)
            guesses.push_back({space.k, static_cast<int>(space.modes.size()), {}});
        const SearchResult first = std::exchange(
            search, search_cluster(cluster_for_search(problem, false), window, distinct, stage.finders, guesses));
        search.evaluations += first.evaluations;
        search.check_evaluations += first.check_evaluations;
        modes.spaces = find_modes(*modes.cluster, search.roots, distinct);
    }
    if (problem.ground) {
        keep_modes_of_ground(*modes.cluster, *problem.ground, signature_points(*modes.cluster), modes.spaces);
    }
    warn_of_growing_roots(run, modes);
    // A root on an edge of the window, to its accuracy, belongs to it.
    std::erase_if(modes.spaces, [&](const Eigenspace& space) {
        const Complex omega = speed * space.k;
        if (omega.real() < -2 * omega.imag() * stage.min_q) return true;
        const Complex nearest(std::clamp(omega.real(), stage.window.x.low, stage.window.x.high),
                              std::clamp(omega.imag(), stage.window.y.low, stage.window.y.high));
        return std::abs(omega - nearest) > distinct * std::abs(omega);
    });
    run.results.resonances = {list_resonances(modes, speed),  search.unconfirmed.empty(),
                              scaled(search.searched, speed), search.evaluations,
                              search.check_evaluations,       modes.cluster->body_orders()};
    warn_of_doubts(run, search, modes);

    if (!stage.fields || run.sink() == nullptr) return modes;
    std::vector<Wave> waves;
    std::vector<Complex> frequencies;
    for (const Eigenspace& space : modes.spaces) {
        waves.insert(waves.end(), space.modes.begin(), space.modes.end());
        frequencies.resize(waves.size(), speed * space.k);
    }
    for_each_field(Sites(*modes.cluster, grid_points(problem.grid)), waves,
                   [&](Index j, std::span<const Complex> field) { run.sink()->mode(j, frequencies[j], field); });
    return modes;
}

}  // namespace gemsem
