// Beyn's method proposes roots, successive linear problems refine them, and the winding number says where some are
// still missing. Only those cells are divided and searched again.
#include <deque>

#include "beyn.hpp"
#include "gemsem/root_tools.hpp"

namespace {

using namespace gemsem;
using namespace gemsem::rootfinding;

constexpr int most_tiles = 12;
constexpr int patience = 60;  // cells searched in a row without a new root; the host reports what is left

/// Cuts a long window into pieces about twice as long as wide.
std::vector<Rectangle> tiles(const Rectangle& window) {
    const auto side = window.x.width() >= window.y.width() ? &Rectangle::x : &Rectangle::y;
    const Interval whole = window.*side;
    const double aspect = whole.width() / std::min(window.x.width(), window.y.width());
    const int count = static_cast<int>(std::clamp<double>(std::round(aspect / 2), 1, most_tiles));
    std::vector<Rectangle> pieces(count, window);
    for (int i = 0; i < count; ++i) {
        pieces[i].*side = {whole.low + whole.width() * i / count, whole.low + whole.width() * (i + 1) / count};
    }
    return pieces;
}

class Search {
public:
    Search(const MatrixFunction& function, const RootProblem& problem)
        : function_(function),
          window_(problem.window),
          // A root just outside is worth knowing, for it would graze the edge.
          settings_{grown(window_, 0.02 * std::min(window_.x.width(), window_.y.width())), problem.tolerance},
          counter_(function, window_) {}

    std::vector<RefinedRoot> run(std::span<const Root> guesses) {
        if (refine(function_, guesses, settings_, roots_) == 0) try_beyn(tiles(window_));
        std::deque<Rectangle> cells{window_};
        for (; !cells.empty() && fruitless_ < patience; cells.pop_front()) {
            for (const Rectangle& part : search(cells.front())) cells.push_back(part);
        }
        return std::move(roots_);
    }

private:
    /// Returns the parts of the cell that need more work.
    std::vector<Rectangle> search(const Rectangle& cell) {
        Winding winding = counter_.count(cell, roots_);
        if (!winding.obstacle && winding.missing <= 0) return {};
        if (try_hint(winding)) return {cell};
        if (winding.obstacle || is_within_capacity(cell, winding.missing)) {
            if (try_beyn({&cell, 1})) return {cell};
            ++fruitless_;
            if (const auto closer = zoom(cell, winding)) return {*closer};
        }
        if (diameter(cell) < 1e-12 * local_scale({cell.x.low, cell.y.low}, window_)) return {};
        const auto parts = halves(cell);
        return {parts.begin(), parts.end()};
    }

    bool is_within_capacity(const Rectangle& cell, int missing) const {
        const auto known =
            std::ranges::count_if(roots_, [&](const auto& root) { return cell.contains(root.position); });
        // A cell that is tiny already holds one group of roots, which no cut will part.
        return known + missing <= beyn::capacity(function_.size()) || diameter(cell) < 1e-3 * diameter(window_);
    }

    /// The winding number itself locates a root that grazes the edge, or the only one missing.
    bool try_hint(const Winding& winding) {
        if (!winding.obstacle && winding.missing != 1) return false;
        return try_guesses({{winding.obstacle.value_or(winding.sum)}});
    }

    bool try_beyn(std::span<const Rectangle> cells) {
        std::vector<Complex> estimates = beyn::estimates(function_, cells);
        // Each known root accounts for as many estimates as its multiplicity.
        for (const RefinedRoot& root : roots_) {
            const auto distance = [&](Complex z) { return std::abs(z - root.position); };
            for (int i = 0; i < root.multiplicity && !estimates.empty(); ++i) {
                const auto nearest = std::ranges::min_element(estimates, {}, distance);
                if (distance(*nearest) < 1e-4 * diameter(cells[0])) estimates.erase(nearest);
            }
        }
        std::vector<Root> guesses(estimates.size());
        std::ranges::transform(estimates, guesses.begin(), [](Complex z) { return Root{z}; });
        return try_guesses(guesses);
    }

    bool try_guesses(const std::vector<Root>& guesses) {
        const bool gained = refine(function_, guesses, settings_, roots_) > 0;
        if (gained) fruitless_ = 0;
        return gained;
    }

    /// A much smaller cell that holds all the missing roots, if they form one tight group.
    std::optional<Rectangle> zoom(const Rectangle& cell, const Winding& winding) {
        if (winding.obstacle) return {};
        const Complex centre = winding.sum / static_cast<double>(winding.missing);
        const double r = diameter(cell) / 30;
        if (!cell.contains(centre) || r < 1e-12 * local_scale(centre, window_)) return {};
        const Rectangle closer = intersection(cell, box_around(centre, r));
        if (counter_.count(closer, roots_).missing != winding.missing) return {};
        return closer;
    }

    const MatrixFunction& function_;
    Rectangle window_;
    Refinement settings_;
    WindingCounter counter_;
    std::vector<RefinedRoot> roots_;
    int fruitless_ = 0;
};

class ContourFinder final : public RootFinder {
public:
    explicit ContourFinder(const Arguments& /*arguments*/) {}

    void find(const MatrixFunction& function, const RootProblem& problem, RootSink& sink) const override {
        for (const RefinedRoot& root : Search(function, problem).run(problem.previous)) {
            if (problem.window.contains(root.position)) sink.add(root);
        }
    }

    bool is_global() const override { return true; }
};

}  // namespace

constinit const Descriptor gemsem_plugin =
    describe<ContourFinder>("contour", "1.0", "Beyn's contour integrals on subdivided windows, with refinement");
