#include "methods/resonances/modes.hpp"

#include "cluster/preconditioner.hpp"
#include "gemsem/damping.hpp"
#include "methods/resonances/array_search.hpp"
#include "methods/resonances/linearisation.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

constexpr double coarse_error = 3e-7;  // roots this close, relatively, are polished together
/// Polishing ends at a relative step this small, which is near rounding.
constexpr double settled_step = 1e-12;
/// Newton's method needs three or four steps. It is slower only near an exceptional point, or in noise.
constexpr int most_polishing_steps = 12;
/// The least -Im k / Re k that is reported, so that Q stays finite.
constexpr double least_width = 1e-17;

/// A search keeps this share of its scale away from the branch point k = 0. The scale is the window's top, or kR = 10.
constexpr double origin_clearance = 1e-7;
constexpr double ceilings_per_scale = 100;
/// A top edge on the real axis moves up by this share of what is allowed. The rest is room for an edge to move.
constexpr double top_edge_share = 0.8;
constexpr double edge_room = 0.02;

struct Guess {
    Complex k;
    Index multiplicity = 1;
};

std::vector<Guess> grouped(std::span<const Guess> guesses, double tolerance) {
    std::vector<Guess> groups;
    for (const Guess& guess : guesses) {
        const auto near = [&](const Guess& group) {
            return std::abs(group.k - guess.k) <= tolerance * std::abs(guess.k);
        };
        const auto group = std::ranges::find_if(groups, near);
        if (group == groups.end()) {
            groups.push_back(guess);
            continue;
        }
        group->multiplicity += guess.multiplicity;
        group->k += (guess.k - group->k) * (static_cast<double>(guess.multiplicity) / group->multiplicity);
    }
    return groups;
}

/// G^-1 for the modes X. A source at y arrives with a_n = (i/4) outgoing_(-n)(y), and phi(y) = sum c_n outgoing_n(y).
ComplexMatrix inverse_gram(const System& system, const Linearisation& linear) {
    const Cluster& cluster = system.cluster();
    ComplexMatrix excitation = system.force(linear.left, Form::transposed);
    reverse_orders(cluster, excitation);
    const ComplexMatrix fit = least_squares(system.radiate(linear.right, Form::plain), excitation);
    ComplexMatrix result(fit.rows(), fit.rows());
    for (Index q = 0; q < fit.rows(); ++q) {
        for (Index p = 0; p < fit.rows(); ++p) result(p, q) = -imaginary_unit * system.k() / 2.0 * fit(q, p);
    }
    linear.slope.solve(result);
    return result;
}

Rectangle search_window(std::span<const PlacedBody> bodies, Rectangle window) {
    const double ceiling = damping_ceiling(bodies);
    const double highest = std::min(ceiling, std::max(window.x.width(), window.y.width()));
    window.x.low = std::max(window.x.low, origin_clearance * std::min(window.x.high, ceilings_per_scale * ceiling));
    if (window.y.high >= 0) window.y.high = top_edge_share * highest;
    return window;
}

void polish(const Cluster& cluster, Guess guess, double tolerance, std::uint32_t seed,
            std::vector<Eigenspace>& spaces) {
    std::unique_ptr<Lineariser> lineariser = make_lineariser(cluster, guess.k, guess.multiplicity, tolerance, seed);
    for (int step = 1;; ++step) {
        const System system(cluster, guess.k);
        const Linearisation linear = lineariser->at(system);
        std::vector<Guess> found;
        found.reserve(linear.shifts.size());
        for (const Complex shift : linear.shifts) found.push_back({guess.k + shift});
        found = grouped(found, tolerance);
        const Complex k = grouped(found, 1).front().k;
        const double error = std::abs(k - guess.k) / std::abs(k);
        guess.k = k;
        if (error > settled_step && step < most_polishing_steps) continue;
        if (found.size() > 1) {
            lineariser.reset();  // its memory is needed for the parts
            for (const Guess& part : found) polish(cluster, part, tolerance, seed, spaces);
            return;
        }
        Eigenspace& space = spaces.emplace_back(Eigenspace{.k = k, .residual = linear.residual, .error = error});
        // Nothing grows in a passive cluster, so a root just above the axis is one whose width is below its error.
        const double height = k.imag() / k.real();
        space.width_unresolved = height > -least_width && height <= std::max({tolerance, cluster.tolerance, error});
        if (space.width_unresolved) space.k.imag(-std::max(height, least_width) * k.real());
        const ComplexMatrix unknowns =
            product(linear.right, symmetric_root(inverse_gram(system, linear), guess.multiplicity));
        for (Index p = 0; p < unknowns.columns(); ++p) space.modes.push_back(system.wave(unknowns.column(p)));
        return;
    }
}

}  // namespace

// The diagonal may vanish (the modes exp(+-in theta) of a circle), so a pivot may be the sum of two directions.
ComplexMatrix symmetric_root(ComplexMatrix a, Index rank) {
    const Index size = a.rows();
    ComplexMatrix root(size, rank);
    for (Index j = 0; j < rank; ++j) {
        const auto square = [&](Index p, Index q) { return a(p, p) + a(p, q) + a(q, p) + a(q, q); };
        Index first = 0;
        Index second = 0;
        for (Index p = 0; p < size; ++p) {
            for (Index q = p; q < size; ++q) {
                if (std::abs(square(p, q)) > std::abs(square(first, second))) std::tie(first, second) = std::pair(p, q);
            }
        }
        const Complex norm = std::sqrt(square(first, second));
        for (Index p = 0; p < size; ++p) root(p, j) = (a(p, first) + a(p, second)) / norm;
        for (Index q = 0; q < size; ++q) {
            for (Index p = 0; p < size; ++p) a(p, q) -= root(p, j) * root(q, j);
        }
    }
    return root;
}

double damping_ceiling(std::span<const PlacedBody> bodies) {
    double largest = 0;
    for (const PlacedBody& placed : bodies) largest = std::max(largest, placed.radius * placed.body->largest_index());
    return plain_damping_limit / largest;
}

SearchResult search_cluster(const Cluster& cluster, Rectangle given, double tolerance,
                            std::span<const Plugin<RootFinder>> finders, std::vector<Root> guesses) {
    const double ceiling = damping_ceiling(cluster.bodies);
    if (const Rectangle window = array_window(given);
        is_matrix_free(cluster) && array_search_factorisations(window, cluster.extent, ceiling) > 0) {
        return search_array(cluster, {.window = window, .tolerance = tolerance, .guesses = std::move(guesses)}, ceiling,
                            finders);
    }
    // A window that is too wide for that needs the dense matrix.
    if (!fits_in_memory(cluster.unknowns)) {
        throw OutOfMemory(
            "out of memory: the search for resonances needs the matrix of all bodies, one for each thread. A narrow "
            "window that starts above 0 does without, unless bodies are coupled directly.");
    }
    const Rectangle window = search_window(cluster.bodies, given);
    const double highest = std::min(ceiling, std::max(given.x.width(), given.y.width()));
    const double room = edge_room * std::min(window.x.width(), window.y.width());
    return search_roots({.size = cluster.unknowns,
                         .matrix = [&](Complex k, ComplexView matrix) { System(cluster, k).assemble(matrix); },
                         .window = window,
                         .limits = {{std::max(window.x.low - room, window.x.low / 2), window.x.high + room},
                                    {window.y.low - room, std::min(window.y.high + room, highest)}},
                         .tolerance = tolerance,
                         .guesses = std::move(guesses)},
                        finders);
}

std::vector<Eigenspace> find_modes(const Cluster& cluster, std::span<const ConfirmedRoot> roots, double tolerance,
                                   std::uint32_t seed) {
    std::vector<Guess> guesses;
    for (const ConfirmedRoot& root : roots) guesses.push_back({root.position, root.multiplicity});
    guesses = grouped(guesses, coarse_error);
    std::vector<std::vector<Eigenspace>> found(guesses.size());
    parallel_for(std::ssize(guesses), [&](Index g) { polish(cluster, guesses[g], tolerance, seed, found[g]); });
    std::vector<Eigenspace> spaces;
    for (std::vector<Eigenspace>& some : found) std::ranges::move(some, std::back_inserter(spaces));
    std::ranges::sort(spaces, {}, [](const Eigenspace& space) { return space.k.real(); });
    return spaces;
}

}  // namespace gemsem
