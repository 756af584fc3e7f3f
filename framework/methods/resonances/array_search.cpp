#include "methods/resonances/array_search.hpp"

#include <deque>

#include "cluster/approximate_inverse.hpp"
#include "gemsem/root_tools.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// From here on a dense factorisation takes longer than a fine skeleton and the products around it.
constexpr double fewest_matrix_free_unknowns = 1000;
constexpr Index fewest_matrix_free_bodies = 40;

constexpr Index circle_nodes = 24;
/// The circle's radius over the tile's half diagonal. The integral weighs a mode in a corner by over 0.96.
constexpr double circle_margin = 1.15;
/// A(k) varies like exp(2ik extent). With the radius times the extent below this, its Taylor series has ended by the
/// power `circle_nodes`. So has that of the logarithm at k = 0, with the radius below this share of Re k.
constexpr double most_circle_phase = 2;
constexpr double most_circle_share = 0.3;
/// A window of more tiles is not narrow, and holds more modes than a skeleton for each can polish.
constexpr double most_tiles = 200;
constexpr int most_tile_divisions = 4;

/// The columns of Z. If the integral's rank comes within `spare_probes` of it, the tile holds too many modes.
constexpr Index mode_probes = 40;
constexpr Index spare_probes = 4;
/// Directions of the integral below this share of the integrand's size are the error of the skeleton and of the rule.
constexpr double least_mode_share = 1e-4;
/// Of the phase that the modulus foretells, in radians. A missed root makes it a whole turn over the circle.
constexpr double most_phase_mismatch = 0.5;
/// Tiles overlap by this share of their diameter, and two that find a root this much closer still have found the same.
constexpr double tile_overlap = 1e-3;
constexpr double same_root_share = 1e-5;

struct TileCircle {
    Complex centre;
    double radius = 0;

    explicit TileCircle(const Rectangle& tile)
        : centre(tile.x.middle(), tile.y.middle()), radius(circle_margin * rootfinding::diameter(tile) / 2) {}

    static Complex turn(double steps) { return std::polar(1.0, 2 * pi * steps / circle_nodes); }
    /// Of a node, to a power. The half step keeps the nodes off the line where the sharp resonances crowd.
    static Complex direction(Index node, Index power = 1) { return turn((node + 0.5) * power); }
    Complex node(Index j) const { return centre + radius * direction(j); }
};

/// The columns and rows of equal tiles whose circles are small enough; none if they would be too many.
std::pair<Index, Index> tile_counts(const Rectangle& window, double extent, double ceiling) {
    const double radius =
        std::min({most_circle_phase / extent, most_circle_share * window.x.low, ceiling - window.y.high});
    if (!(radius > 0)) return {0, 0};
    const double diagonal = 2 * radius / circle_margin / (1 + 4 * tile_overlap);
    const double rows = std::ceil(window.y.width() * std::numbers::sqrt2 / diagonal);
    const double height = window.y.width() / rows;
    const double columns = std::ceil(window.x.width() / std::sqrt(diagonal * diagonal - height * height));
    if (!(columns * rows <= most_tiles)) return {0, 0};
    return {static_cast<Index>(columns), static_cast<Index>(rows)};
}

void add_scaled(Complex factor, const ComplexMatrix& term, ComplexMatrix& sum) {
    for (std::size_t i = 0; i < sum.values().size(); ++i) sum.values()[i] += factor * term.values()[i];
}

/// Y^T A(k) X on one circle.
class ReducedSystem {
public:
    ReducedSystem(const Cluster& cluster, const TileCircle& circle) : circle_(circle), log_determinants_(circle_nodes) {
        find_bases(cluster);
        if (is_crowded()) return;
        std::vector<ComplexMatrix> at_nodes(circle_nodes);
        parallel_for(size() > 0 ? circle_nodes : 0, [&](Index j) {
            at_nodes[j] = product(left_, System(cluster, circle.node(j)).times(right_, Form::plain), Form::transposed);
            log_determinants_[j] -= Lu(at_nodes[j]).log_determinant();
        });
        taylor_.assign(circle_nodes, ComplexMatrix(size(), size()));
        for (Index power = 0; power < circle_nodes; ++power) {
            for (Index j = 0; j < circle_nodes; ++j) {
                add_scaled(TileCircle::direction(j, -power) / static_cast<double>(circle_nodes), at_nodes[j],
                           taylor_[power]);
            }
        }
    }

    Index size() const { return right_.columns(); }
    bool is_crowded() const { return size() > mode_probes - spare_probes; }

    void evaluate(Complex k, ComplexView matrix) const {
        const Complex z = (k - circle_.centre) / circle_.radius;
        for (Index power = circle_nodes - 1; power >= 0; --power) {
            for (Index j = 0; j < size(); ++j) {
                for (Index i = 0; i < size(); ++i) matrix(i, j) = matrix(i, j) * z + taylor_[power](i, j);
            }
        }
    }

    /// Whether it has the same roots in the circle as the whole system. The phase of a function without zeros or poles
    /// is the conjugate Fourier series of its log modulus, plus a constant.
    bool has_all_roots() const {
        if (is_crowded()) return false;
        std::vector<Complex> modes;
        modes.reserve(log_determinants_.size());
        for (const Complex value : log_determinants_) modes.emplace_back(value.real() / circle_nodes);
        fourier_transform(as_column(modes));
        std::vector<Complex> mismatches;
        Complex sum = 0;
        for (Index j = 0; j < circle_nodes; ++j) {
            double foretold = 0;
            for (Index n = 1; n < circle_nodes / 2; ++n) foretold += 2 * (modes[n] * TileCircle::turn(n * j)).imag();
            mismatches.push_back(std::polar(1.0, log_determinants_[j].imag() - foretold));
            sum += mismatches.back();
        }
        return std::ranges::all_of(mismatches, [&](Complex mismatch) {
            return std::abs(std::arg(mismatch * std::conj(sum))) < most_phase_mismatch;
        });
    }

private:
    void find_bases(const Cluster& cluster) {
        const ComplexMatrix probes = random_matrix(cluster.unknowns, mode_probes, 1);
        std::array integrals{ComplexMatrix(probes.rows(), mode_probes), ComplexMatrix(probes.rows(), mode_probes)};
        std::vector<double> sizes;
        // A few nodes at a time bound the memory, and the sum keeps its order.
        for (Index first = 0; first < circle_nodes; first += thread_count()) {
            std::vector<std::array<ComplexMatrix, 2>> samples(std::min<Index>(thread_count(), circle_nodes - first));
            parallel_for(std::ssize(samples), [&](Index i) {
                const ApproximateInverse inverse(cluster, circle_.node(first + i));
                samples[i] = {inverse.times(probes, Form::plain), inverse.times(probes, Form::transposed)};
                log_determinants_[first + i] = inverse.log_determinant();
            });
            for (Index i = 0; i < std::ssize(samples); ++i) {
                const Complex weight = TileCircle::direction(first + i) / static_cast<double>(circle_nodes);
                for (const int side : {0, 1}) add_scaled(weight, samples[i][side], integrals[side]);
                sizes.push_back(frobenius_norm(samples[i][0]));
            }
        }
        // The median, for a root may lie beside a node.
        std::ranges::sort(sizes);
        const double least = least_mode_share * sizes[sizes.size() / 2];
        const Svd right = svd(integrals[0]);
        const Svd left = svd(integrals[1]);
        const Index rank = std::ranges::count_if(right.values, [&](double value) { return value > least; });
        right_ = ComplexMatrix(right.u.view().middle_columns(0, rank));
        left_ = ComplexMatrix(left.u.view().middle_columns(0, rank));
    }

    TileCircle circle_;
    ComplexMatrix right_;
    ComplexMatrix left_;
    std::vector<Complex> log_determinants_;  ///< at the nodes: of A, less that of this system
    std::vector<ComplexMatrix> taylor_;      ///< in powers of (k - centre) / radius
};

/// Adds a tile's roots, but not those that an earlier tile has found in their overlap.
void merge_tile(const SearchResult& tile, SearchResult& all) {
    const std::vector<ConfirmedRoot> earlier = all.roots;
    const double same = same_root_share * rootfinding::diameter(tile.searched);
    std::ranges::copy_if(tile.roots, std::back_inserter(all.roots), [&](const ConfirmedRoot& root) {
        return std::ranges::none_of(
            earlier, [&](const ConfirmedRoot& other) { return std::abs(other.position - root.position) < same; });
    });
    all.unconfirmed.insert(all.unconfirmed.end(), tile.unconfirmed.begin(), tile.unconfirmed.end());
    all.evaluations += tile.evaluations;
    all.check_evaluations += tile.check_evaluations;
}

}  // namespace

bool is_matrix_free(double unknowns, Index bodies, bool has_direct_pairs) {
    return unknowns >= fewest_matrix_free_unknowns && bodies >= fewest_matrix_free_bodies && !has_direct_pairs;
}

bool is_matrix_free(const Cluster& cluster) {
    return is_matrix_free(static_cast<double>(cluster.unknowns), cluster.size(), !cluster.direct_pairs.empty());
}

Rectangle array_window(Rectangle window) {
    constexpr double lift = 0.1;
    if (window.y.high >= 0) window.y.high = lift * std::min(window.x.width(), window.y.width());
    return window;
}

Index array_search_factorisations(const Rectangle& window, double extent, double ceiling) {
    const auto [columns, rows] = tile_counts(window, extent, ceiling);
    return columns * rows * circle_nodes;
}

SearchResult search_array(const Cluster& cluster, const SearchProblem& problem, double ceiling,
                          std::span<const Plugin<RootFinder>> finders) {
    const Rectangle& window = problem.window;
    const auto [columns, rows] = tile_counts(window, cluster.extent, ceiling);
    const auto part = [](Interval whole, Index i, Index count) {
        const double width = whole.width() / static_cast<double>(count);
        return Interval{whole.low + i * width, whole.low + (i + 1) * width};
    };
    std::deque<std::pair<Rectangle, int>> tiles;
    for (Index i = 0; i < columns * rows; ++i) {
        tiles.emplace_back(Rectangle{part(window.x, i / rows, columns), part(window.y, i % rows, rows)}, 0);
    }
    SearchResult result{.searched = window};
    for (; !tiles.empty(); tiles.pop_front()) {
        const auto [tile, divisions] = tiles.front();
        const double overlap = tile_overlap * rootfinding::diameter(tile);
        const ReducedSystem reduced(cluster, TileCircle(tile));
        result.check_evaluations += circle_nodes;
        const bool is_confirmed = reduced.has_all_roots();
        if (!is_confirmed && divisions < most_tile_divisions) {
            for (const Rectangle& half : rootfinding::halves(tile)) tiles.emplace_back(half, divisions + 1);
            continue;
        }
        if (!is_confirmed) result.unconfirmed.push_back(tile);
        if (reduced.size() == 0 || reduced.is_crowded()) continue;
        const Rectangle searched = rootfinding::grown(tile, overlap);
        SearchProblem small{.size = reduced.size(),
                            .matrix = [&](Complex k, ComplexView matrix) { reduced.evaluate(k, matrix); },
                            .window = searched,
                            .limits = rootfinding::grown(searched, 10 * overlap),
                            .tolerance = problem.tolerance};
        std::ranges::copy_if(problem.guesses, std::back_inserter(small.guesses),
                             [&](const Root& guess) { return searched.contains(guess.position); });
        merge_tile(search_roots(small, finders), result);
    }
    std::ranges::sort(result.roots, {}, [](const ConfirmedRoot& root) { return root.position.real(); });
    return result;
}

}  // namespace gemsem
