// Gauss rules on cells that follow the walls: an outer integral in x, and an inner one along each vertical line.
#include <algorithm>

#include "columns.hpp"
#include "gemsem/gauss.hpp"
#include "gemsem/quadrature_tools.hpp"
#include "gemsem/space_corners.hpp"

namespace gemsem::panels {
namespace {

double tolerance_of(const SpaceProblem& problem) {
    return std::clamp(problem.tolerance(), epsilon, 0.1);
}

std::vector<Sample> sample_column(const SpaceProblem& problem, double x, Interval heights) {
    return sample_line(heights, [&](double y) { return problem.wavenumber({x, y}); });
}

/// From the bottom up.
std::vector<Point> corner_points(const SpaceProblem& problem) {
    std::vector<Point> points;
    for (Index c = 0; c < std::ssize(problem.contours()); ++c) {
        for (const Corner& corner : problem_corners(c))
            points.push_back(problem.contours()[c]->point(corner.parameter));
    }
    std::ranges::sort(points, {}, &Point::y);
    return points;
}

/// Those on the cell's two sides. Any others that it has are at the ends of its floor and its ceiling.
std::vector<Point> corners_on_sides(const Cell& cell, std::span<const Point> corners) {
    const double rounding = 1e3 * epsilon * magnitude(cell.box.x);
    std::vector<Point> found;
    for (const Point corner : corners) {
        if (std::min(std::abs(corner.x - cell.box.x.low), std::abs(corner.x - cell.box.x.high)) > rounding) continue;
        const Interval side = cell.section(corner.x);
        if (side.low + rounding < corner.y && corner.y < side.high - rounding) found.push_back(corner);
    }
    return found;
}

/// A column's section, cut at the height of each corner that it passes within about a wavelength.
std::vector<Interval> column_parts(const SpaceProblem& problem, const Cell& cell, double x,
                                   std::span<const Point> corners) {
    std::vector<Interval> parts{cell.section(x)};
    for (const Point corner : corners) {
        const Interval last = parts.back();
        const double margin = 1e3 * epsilon * magnitude(last);
        if (corner.y <= last.low + margin || corner.y >= last.high - margin) continue;
        if (std::abs(x - corner.x) * problem.wavenumber({x, corner.y}) > 2 * pi) continue;
        parts.back().high = corner.y;
        parts.push_back({corner.y, last.high});
    }
    return parts;
}

void fill_column(SpaceProblem& problem, Column column, Interval heights, const LineRule& line_rule) {
    const std::vector<Sample> samples = sample_column(problem, column.x, heights);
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
        const std::vector<Point> all_corners = corner_points(problem);
        for (const Cell& cell : fluid_cells(problem)) {
            const std::vector<Point> corners = corners_on_sides(cell, all_corners);
            const auto fastest = [&](double x) {
                return std::ranges::max(sample_column(problem, x, cell.section(x)), {}, &Sample::wavenumber).wavenumber;
            };
            for (const Panel& panel : line_rule.panels(sample_line(cell.box.x, fastest))) {
                for (const Column column : columns(cell, panel, tolerance)) {
                    for (const Interval part : column_parts(problem, cell, column.x, corners)) {
                        fill_column(problem, column, part, line_rule);
                    }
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
    "gauss-panels", "1.1", "Gauss rules on cells that follow the walls, sized from the tolerance");
