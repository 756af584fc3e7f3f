// A space quadrature: Gauss rules on rectangles, quartered near the contours. The contract is in
// <gemsem/quadrature.hpp>.
#include <array>
#include <gemsem/gauss.hpp>
#include <gemsem/quadrature_tools.hpp>

namespace {

using namespace gemsem;

constexpr int nodes_per_side = 6;

/// Adds a cell's nodes, but for those in a solid.
void fill(SpaceProblem& problem, Rectangle cell, const GaussRule& rule) {
    const Point half{cell.x.width() / 2, cell.y.width() / 2};
    for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
        for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
            const Point node = cell.centre() + Point{half.x * rule.nodes[i], half.y * rule.nodes[j]};
            if (!problem.is_solid(node)) problem.add_node(node, half.x * half.y * rule.weights[i] * rule.weights[j]);
        }
    }
}

/// `wall` has points along the contours. The cell is split down to a wavelength, and `splits` more times at a wall.
void cover(SpaceProblem& problem, Rectangle cell, std::vector<Point> wall, Index splits) {
    const double size = std::max(cell.x.width(), cell.y.width());
    std::erase_if(wall, [&](Point point) { return length(point - cell.centre()) > 0.75 * size; });
    const bool is_small = size * problem.wavenumber(cell.centre()) < 2 * pi;
    if (is_small && (wall.empty() || splits == 0)) return fill(problem, cell, gauss_rule(nodes_per_side));
    for (const Interval x : {Interval{cell.x.low, cell.x.middle()}, {cell.x.middle(), cell.x.high}}) {
        for (const Interval y : {Interval{cell.y.low, cell.y.middle()}, {cell.y.middle(), cell.y.high}}) {
            cover(problem, {x, y}, wall, is_small ? splits - 1 : splits);
        }
    }
}

class Quadtree final : public SpaceQuadrature {
public:
    explicit Quadtree(const Arguments& arguments) : splits_(arguments.integer("wall_splits")) {}

    void place_nodes(SpaceProblem& problem) const override {
        constexpr int samples = 4096;
        std::vector<Point> wall;
        for (const Contour* contour : problem.contours()) {
            for (int i = 0; i < samples; ++i) wall.push_back(contour->point(2 * pi * i / samples));
        }
        cover(problem, problem.support(), wall, splits_);
    }

    double expected_nodes(const SpaceProblem& problem) const override {
        const auto [x, y] = problem.support();
        const double cells_per_side = 1 + std::max(x.width(), y.width()) * typical_wavenumber(problem) / 4;
        return std::pow(nodes_per_side * cells_per_side, 2);
    }

private:
    Index splits_;
};

constexpr std::array parameters{
    Parameter{.name = "wall_splits",
              .kind = ParameterKind::integer,
              .help = "how often a cell on a contour is quartered",
              .fallback = "2",
              .range = {0, 6}},
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<Quadtree>("@NAME@", "0.1", "Gauss rules on a quadtree", parameters);
