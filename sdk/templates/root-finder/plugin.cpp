// A root finder: it halves the window until the argument principle points to each root. The contract is in
// <gemsem/root_finder.hpp>.
#include <array>
#include <gemsem/root_tools.hpp>

namespace {

using namespace gemsem;
using namespace gemsem::rootfinding;

class Bisection final : public RootFinder {
public:
    explicit Bisection(const Arguments& arguments) : max_cells_(arguments.integer("max_cells")) {}

    void find(const MatrixFunction& function, const RootProblem& problem, RootSink& sink) const override {
        const Rectangle window = problem.window;
        // A root just outside would graze the edge, so refinement may reach it.
        const Refinement settings{grown(window, 0.02 * std::min(window.x.width(), window.y.width())),
                                  problem.tolerance};
        WindingCounter counter(function, window);
        std::vector<RefinedRoot> roots;
        std::vector<Rectangle> cells{window};
        // If the cells run out, the host's own count shows that roots are missing.
        for (Index i = 0; i < std::min(max_cells_, std::ssize(cells)); ++i) {
            const Rectangle cell = cells[i];
            const Winding winding = counter.count(cell, roots);
            if (!winding.obstacle && winding.missing <= 0) continue;
            Root guess;  // the root that grazes the edge, or else the mean of those missing
            guess.position = winding.obstacle ? *winding.obstacle : winding.sum / static_cast<double>(winding.missing);
            if (refine(function, {&guess, 1}, settings, roots) > 0) {
                cells.push_back(cell);
            } else {
                for (const Rectangle& half : halves(cell)) cells.push_back(half);
            }
        }
        for (const RefinedRoot& root : roots) {
            if (window.contains(root.position)) sink.add(root);
        }
    }

    bool is_global() const override { return true; }

private:
    Index max_cells_;
};

constexpr std::array parameters{
    Parameter{.name = "max_cells",
              .kind = ParameterKind::integer,
              .help = "the most cells to search",
              .fallback = "2000",
              .range = {.low = 1}},
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<Bisection>("@NAME@", "0.1", "Bisection by the argument principle", parameters);
