// Phase analysis on an adaptively refined triangulation. It needs no derivative, and it tells poles from roots.
#include <stdexcept>

#include "gemsem/root_tools.hpp"
#include "phase_map.hpp"

namespace {

using namespace gemsem;
using namespace gemsem::rootfinding;
using namespace gemsem::kowalczyk;

constexpr double default_cells = 400;
constexpr double most_cells = 1e6;
constexpr Index most_added_nodes = 200'000;  // a branch cut or noise would be refined for ever

constexpr std::array parameters{
    Parameter{"step", ParameterKind::number, "Spacing in omega of the first mesh; by default it has about 400 cells",
              no_value, positive},
};

Mesh first_mesh(const Rectangle& window, std::optional<double> chosen_step) {
    const double width = window.x.width();
    const double height = window.y.width();
    const double step = chosen_step.value_or(
        std::max(std::sqrt(width * height / default_cells), std::max(width, height) / default_cells));
    const double columns = std::max(std::ceil(width / step), 2.0);
    const double rows = std::max(std::ceil(height / step), 2.0);
    if (columns * rows > most_cells) {
        throw std::invalid_argument("\"step\" gives a first mesh of over a million cells; raise it or leave it out");
    }
    return {window, static_cast<int>(columns), static_cast<int>(rows)};
}

/// Whether a local method that starts in the region will find its root and no other.
bool is_isolated(const Region& region, std::span<const Region> regions, const Rectangle& window) {
    const double size = diameter(region.bounds);
    if (region.winding != 1 || region.on_edge || size > 0.01 * local_scale(region.centre(), window)) return false;
    return std::ranges::all_of(regions, [&](const Region& other) {
        return &other == &region || !grown(other.bounds, 5 * size).contains(region.centre());
    });
}

bool is_settled(const Region& region, std::span<const Region> regions, const RootProblem& problem) {
    const double size = diameter(region.bounds) / local_scale(region.centre(), problem.window);
    if (size <= std::max(problem.tolerance, 1e-12)) return true;
    // Many triangles in a tiny region: rounding errors hide the phase, and a finer mesh would not help.
    if (size < 1e-4 && std::ssize(region.triangles) > 200 * std::max(std::abs(region.winding), 1)) return true;
    return problem.refined_later && is_isolated(region, regions, problem.window);
}

std::vector<Region> settled_regions(PhaseMap map, const RootProblem& problem) {
    const Index most_nodes = map.node_count() + most_added_nodes;
    while (true) {
        std::vector<Region> regions = map.regions();
        const Index nodes = map.node_count();
        if (nodes > most_nodes) return regions;
        for (const Region& region : regions) {
            if (!is_settled(region, regions, problem)) map.refine(region);
        }
        if (map.node_count() == nodes) return regions;
    }
}

class Kowalczyk final : public RootFinder {
public:
    explicit Kowalczyk(const Arguments& arguments) {
        // A case gives frequencies, and the host searches in wavenumbers.
        if (arguments.has("step")) step_ = arguments.number("step") / arguments.medium().speed;
    }

    void find(const MatrixFunction& function, const RootProblem& problem, RootSink& sink) const override {
        std::vector<Root> roots;
        for (const Region& region : settled_regions({function, first_mesh(problem.window, step_)}, problem)) {
            if (region.winding > 0) roots.push_back({region.centre(), region.winding});
        }
        std::vector<RefinedRoot> refined;
        if (!problem.refined_later) {
            // The last of a chain owes null vectors, which the phase does not give.
            refine(function, roots, {problem.window, problem.tolerance}, refined);
            roots.assign(refined.begin(), refined.end());
        }
        for (const Root& root : roots) sink.add(root);
    }

    bool is_global() const override { return true; }

private:
    std::optional<double> step_;
};

}  // namespace

constinit const Descriptor gemsem_plugin =
    describe<Kowalczyk>("kowalczyk", "1.0", "Phase analysis on an adaptively refined triangulation", parameters);
