#include "methods/resonances/search.hpp"

#include <deque>
#include <utility>

#include "gemsem/host.hpp"
#include "gemsem/root_tools.hpp"
#include "methods/resonances/counted_function.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

using namespace rootfinding;

constexpr int deepest_division = 10;
constexpr int most_edge_moves = 6;

/// What one finder reports inside its window.
class Claims final : public RootSink {
public:
    Claims(std::string_view type, Index size, const Rectangle& window) : type_(type), size_(size), window_(window) {}

    void add(const Root& root) override {
        if (!std::isfinite(std::abs(root.position))) blame_plugin(type_, "gave a root that is not finite");
        if (root.multiplicity < 1) blame_plugin(type_, "gave a root whose multiplicity is not positive");
        const ConstComplexView vectors = root.null_vectors;
        if (vectors.columns != 0 && (vectors.rows != size_ || vectors.columns < 0 || vectors.columns > size_)) {
            blame_plugin(type_, "gave null vectors that do not fit the matrix");
        }
        if (window_.contains(root.position)) {
            roots.push_back({root.position, root.multiplicity, ComplexMatrix(vectors)});
        }
    }

    std::vector<RefinedRoot> roots;

private:
    std::string_view type_;
    Index size_;
    Rectangle window_;
};

class Search {
public:
    Search(const SearchProblem& problem, std::span<const Plugin<RootFinder>> finders)
        : problem_(problem),
          finders_(finders),
          functions_(problem),
          counter_(functions_.for_checks, problem.window),
          searched_(problem.window) {}

    SearchResult run() {
        const auto offer = ServiceOffer::of<detail::KnownDeterminants>(functions_);
        run_chain(searched_, problem_.guesses);
        for (int i = 0; i < most_edge_moves && clear_edge();) ++i;
        SearchResult result{.searched = searched_, .unconfirmed = settle()};
        for (const RefinedRoot& root : roots_) {
            if (searched_.contains(root.position)) {
                result.roots.push_back({root.position, root.multiplicity, root.residual});
            }
        }
        std::ranges::sort(result.roots, {}, [](const ConfirmedRoot& root) {
            return std::pair(root.position.real(), root.position.imag());
        });
        result.evaluations = functions_.for_finders.evaluations();
        result.check_evaluations = functions_.for_checks.evaluations();
        return result;
    }

private:
    /// Of the last finder's claims, keeps those beside which the host finds a root itself, with its own multiplicity.
    void run_chain(const Rectangle& cell, std::vector<Root> previous) {
        std::vector<RefinedRoot> claimed;
        for (const Plugin<RootFinder>& finder : finders_) {
            Claims claims(finder.type, problem_.size, cell);
            const RootProblem task{cell, problem_.tolerance, previous, &finder != &finders_.back()};
            call_plugin(finder.type, [&] { finder.instance->find(functions_.for_finders, task, claims); });
            claimed = std::move(claims.roots);
            previous.assign(claimed.begin(), claimed.end());
        }
        const Rectangle domain = intersection(problem_.limits, grown(searched_, diameter(searched_)));
        // A finder may be a digit short, and rounding leaves a double root no better than 1e-10.
        const double claim_error = std::max(10 * problem_.tolerance, 1e-10);
        refine(functions_.for_checks, previous, {domain, problem_.tolerance, claim_error}, roots_);
    }

    /// Moves outward an edge that a root grazes, for then neither side of it can be trusted to hold the root.
    bool clear_edge() {
        for (const RefinedRoot& root : roots_) {
            for (const Rectangle& box : root.extent) {
                if (move_edge({box.x.middle(), box.y.middle()}, diameter(box) / 2)) return true;
            }
        }
        const std::optional<Complex> obstacle = counter_.count(searched_, roots_).obstacle;
        return obstacle && move_edge(*obstacle, 0);
    }

    bool move_edge(Complex z, double radius) {
        if (!grown(searched_, radius).contains(z)) return false;
        const double step = std::max(1e-3 * std::min(searched_.x.width(), searched_.y.width()), 4 * radius);
        const auto move = [&](double& edge, double coordinate, double target) {
            return std::abs(edge - coordinate) <= radius && std::exchange(edge, target) != target;
        };
        auto& [x, y] = searched_;
        return move(x.low, z.real(), std::max(x.low - step, problem_.limits.x.low)) ||
               move(x.high, z.real(), std::min(x.high + step, problem_.limits.x.high)) ||
               move(y.low, z.imag(), std::max(y.low - step, problem_.limits.y.low)) ||
               move(y.high, z.imag(), std::min(y.high + step, problem_.limits.y.high));
    }

    /// Divides and searches again where the count is off, and returns the cells where it stays so.
    std::vector<Rectangle> settle() {
        // Where noise hides the roots no search can succeed, so the effort is bounded.
        const Index budget = evaluations() + 10'000 + 100 * std::ssize(roots_);
        std::vector<Rectangle> unconfirmed;
        for (std::deque<std::pair<Rectangle, int>> cells{{searched_, 0}}; !cells.empty(); cells.pop_front()) {
            const auto [cell, depth] = cells.front();
            if (is_confirmed(cell)) continue;
            if (depth > 0 && evaluations() < budget) {
                run_chain(cell, roots_in(cell));
                if (is_confirmed(cell)) continue;
            }
            if (depth == deepest_division || evaluations() >= budget) {
                unconfirmed.push_back(cell);
            } else {
                for (const Rectangle& half : halves(cell)) cells.emplace_back(half, depth + 1);
            }
        }
        return unconfirmed;
    }

    bool is_confirmed(const Rectangle& cell) { return counter_.count(cell, roots_).confirms(); }
    Index evaluations() const { return functions_.for_finders.evaluations() + functions_.for_checks.evaluations(); }

    std::vector<Root> roots_in(const Rectangle& cell) const {
        std::vector<Root> inside;
        for (const RefinedRoot& root : roots_) {
            if (cell.contains(root.position)) inside.push_back(root);
        }
        return inside;
    }

    const SearchProblem& problem_;
    std::span<const Plugin<RootFinder>> finders_;
    SearchFunctions functions_;
    WindingCounter counter_;
    Rectangle searched_;
    std::vector<RefinedRoot> roots_;
};

}  // namespace

SearchResult search_roots(const SearchProblem& problem, std::span<const Plugin<RootFinder>> finders) {
    return Search(problem, finders).run();
}

}  // namespace gemsem
