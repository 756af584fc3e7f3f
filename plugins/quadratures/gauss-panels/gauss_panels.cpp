// Gauss rules on cells that follow the walls: an outer integral in x, and an inner one along each vertical line.
#include <algorithm>

#include "columns.hpp"
#include "gemsem/gauss.hpp"
#include "gemsem/quadrature_tools.hpp"

namespace gemsem::panels {
namespace {

double tolerance_of(const SpaceProblem& problem) {
    return std::clamp(problem.tolerance(), epsilon, 0.1);
}

std::vector<Sample> sample_column(const SpaceProblem& problem, const Cell& cell, double x) {
    return sample_line(cell.section(x), [&](double y) { return problem.wavenumber({x, y}); });
}

void fill_column(SpaceProblem& problem, const Cell& cell, Column column, const LineRule& line_rule) {
    const std::vector<Sample> samples = sample_column(problem, cell, column.x);
    if (samples.size() < 2) return;
    for (const Panel& panel : line_rule.panels(samples)) {
        const GaussRule& rule = gauss_rule(panel.nodes);
        const double half = panel.range.width() / 2;
        for (int i = 0; i < panel.nodes; ++i) {
            const Point point{column.x, panel.range.middle() + half * rule.nodes[i]};
            // Only rounding can carry a node through the wall, and only from a sliver.
            const double rounding = epsilon * (std::abs(point.x) + std::abs(point.y));
            if (std::min(half, column.weight) < 1e6 * rounding && problem.is_solid(point)) continue;
            problem.add_node(point, column.weight * half * rule.weights[i]);
        }
    }
}

class GaussPanels final : public SpaceQuadrature {
public:
    explicit GaussPanels(const Arguments& /*arguments*/) {}

    void place_nodes(SpaceProblem& problem) const override {
        const double tolerance = tolerance_of(problem);
        const LineRule line_rule(tolerance);
        for (const Cell& cell : fluid_cells(problem)) {
            const auto fastest = [&](double x) {
                return std::ranges::max(sample_column(problem, cell, x), {}, &Sample::wavenumber).wavenumber;
            };
            for (const Panel& panel : line_rule.panels(sample_line(cell.box.x, fastest))) {
                for (const Column column : columns(cell, panel, tolerance)) {
                    fill_column(problem, cell, column, line_rule);
                }
            }
        }
    }

    double expected_nodes(const SpaceProblem& problem) const override {
        const LineRule line_rule(tolerance_of(problem));
        const double k = typical_wavenumber(problem);
        const auto [x, y] = problem.support();
        // Each contour adds about three cells, and one side of each is at least a wavelength or two.
        const double cuts = std::sqrt(1 + 3.0 * problem.contours().size());
        const auto along = [&](Interval side) { return cuts * line_rule.nodes_for(k * side.width() / cuts + 2 * pi); };
        return along(x) * along(y);
    }
};

}  // namespace
}  // namespace gemsem::panels

constinit const gemsem::Descriptor gemsem_plugin = gemsem::describe<gemsem::panels::GaussPanels>(
    "gauss-panels", "1.0", "Gauss rules on cells that follow the walls, sized from the tolerance");
