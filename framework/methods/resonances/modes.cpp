#include "methods/resonances/modes.hpp"

#include "support/parallel.hpp"

namespace gemsem {
namespace {

constexpr double coarse_error = 3e-7;  // roots this close, relatively, are polished together
/// Polishing ends at a relative step this small, which is near rounding.
constexpr double settled_step = 1e-12;
/// Newton's method needs three or four steps. It is slower only near an exceptional point, or in noise.
constexpr int most_polishing_steps = 12;
/// Inverse iteration gains the ratio of the root's error to its distance from the next one in each step.
constexpr int inverse_iterations = 3;
/// The radius of the circle for dA/dk, relative to the scale on which A varies. It balances truncation and rounding.
constexpr double derivative_radius = 5e-4;
/// The least -Im k / Re k that is reported, so that Q stays finite.
constexpr double least_width = 1e-17;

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

ComplexMatrix assembled(const System& system) {
    ComplexMatrix matrix(system.cluster().unknowns, system.cluster().unknowns);
    system.assemble(matrix);
    return matrix;
}

/// dA/dk from four points on a small circle, which is exact up to the fourth power of its radius.
ComplexMatrix derivative(const Cluster& cluster, Complex k) {
    constexpr int points = 4;
    const double scale = std::min(std::abs(k), 1 / (cluster.extent * cluster.largest_index()));
    ComplexMatrix sum(cluster.unknowns, cluster.unknowns);
    for (int j = 0; j < points; ++j) {
        const Complex step = std::polar(derivative_radius * scale, 2 * pi * j / points);
        const ComplexMatrix matrix = assembled(System(cluster, k + step));
        const Complex share = 1.0 / (static_cast<double>(points) * step);
        for (std::size_t i = 0; i < sum.values().size(); ++i) sum.values()[i] += share * matrix.values()[i];
    }
    return sum;
}

/// A(k + shift) = A + shift A' to first order, on the space of its smallest shifts.
struct Linearisation {
    ComplexMatrix right;  ///< X
    ComplexMatrix left;   ///< Y, with Y^T A = 0 at a root
    Lu slope;             ///< Y^T A' X
    std::vector<Complex> shifts;
    double residual = 0;
};

Linearisation linearise(const System& system, const ComplexMatrix& slope, Index multiplicity, std::uint32_t seed) {
    const ComplexMatrix matrix = assembled(system);
    const Lu factors(matrix);
    Linearisation result{random_matrix(matrix.rows(), multiplicity, seed),
                         random_matrix(matrix.rows(), multiplicity, ~seed)};
    for (int step = 0; step < inverse_iterations; ++step) {
        if (step > 0) result.right = product(slope, result.right);
        if (step > 0) result.left = product(slope, result.left, Form::transposed);
        factors.solve(result.right);
        factors.solve(result.left, Form::transposed);
        orthonormalise(result.right);
        orthonormalise(result.left);
    }
    const ComplexMatrix sloped = product(slope, result.right);
    result.slope = Lu(product(result.left, sloped, Form::transposed));
    const ComplexMatrix image = product(matrix, result.right);
    ComplexMatrix shifts = product(result.left, image, Form::transposed);
    result.slope.solve(shifts);
    for (Complex& value : shifts.values()) value = -value;
    result.shifts = eigensystem(shifts).values;
    result.residual = frobenius_norm(image) / (frobenius_norm(matrix) * frobenius_norm(result.right));
    return result;
}

/// G^-1 for the modes X. A source at y arrives with a_n = (i/4) outgoing_(-n)(y), and phi(y) = sum c_n outgoing_n(y).
ComplexMatrix inverse_gram(const System& system, const Linearisation& linear) {
    const Cluster& cluster = system.cluster();
    ComplexMatrix excitation = system.force(linear.left, Form::transposed);
    for (Index b = 0; b < cluster.size(); ++b) {
        for (Index j = 0; j < excitation.columns(); ++j) {
            std::ranges::reverse(cluster.orders_of(b, excitation.view()).column(j));
        }
    }
    const ComplexMatrix fit = least_squares(system.radiate(linear.right, Form::plain), excitation);
    ComplexMatrix result(fit.rows(), fit.rows());
    for (Index q = 0; q < fit.rows(); ++q) {
        for (Index p = 0; p < fit.rows(); ++p) result(p, q) = -imaginary_unit * system.k() / 2.0 * fit(q, p);
    }
    linear.slope.solve(result);
    return result;
}

void polish(const Cluster& cluster, Guess guess, double tolerance, std::uint32_t seed,
            std::vector<Eigenspace>& spaces) {
    ComplexMatrix slope;
    Complex slope_at = 0;
    for (int step = 1;; ++step) {
        // The derivative costs most, and the modes' norm needs it only to the tolerance.
        if (std::abs(guess.k - slope_at) > tolerance * std::abs(guess.k)) {
            slope = derivative(cluster, guess.k);
            slope_at = guess.k;
        }
        const System system(cluster, guess.k);
        const Linearisation linear = linearise(system, slope, guess.multiplicity, seed);
        std::vector<Guess> found;
        for (const Complex shift : linear.shifts) found.push_back({guess.k + shift});
        found = grouped(found, tolerance);
        const Complex k = grouped(found, 1).front().k;
        const double error = std::abs(k - guess.k) / std::abs(k);
        guess.k = k;
        if (error > settled_step && step < most_polishing_steps) continue;
        if (found.size() > 1) {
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

SearchResult search_cluster(const Cluster& cluster, Rectangle window, double tolerance,
                            std::span<const Plugin<RootFinder>> finders, std::vector<Root> guesses) {
    double largest = 0;
    for (const PlacedBody& placed : cluster.bodies) {
        largest = std::max(largest, placed.radius * placed.body->largest_index());
    }
    const double ceiling = std::min(0.1 / largest, std::max(window.x.width(), window.y.width()));
    window.x.low = std::max(window.x.low, 1e-7 * std::min(window.x.high, 10 / largest));
    if (window.y.high >= 0) window.y.high = 0.8 * ceiling;
    const double room = 0.02 * std::min(window.x.width(), window.y.width());
    return search_roots({.size = cluster.unknowns,
                         .matrix = [&](Complex k, ComplexView matrix) { System(cluster, k).assemble(matrix); },
                         .window = window,
                         .limits = {{std::max(window.x.low - room, window.x.low / 2), window.x.high + room},
                                    {window.y.low - room, std::min(window.y.high + room, ceiling)}},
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
