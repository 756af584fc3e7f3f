// The midpoint rule on a rectangular grid, which takes no notice of the walls.
#include <algorithm>
#include <array>
#include <optional>

#include "gemsem/quadrature_tools.hpp"

namespace gemsem {
namespace {

constexpr std::array parameters{
    Parameter{"spacing", ParameterKind::number, "The side of a cell; by default a quarter of the shortest wavelength",
              no_value, positive},
};

class MidpointGrid final : public SpaceQuadrature {
public:
    explicit MidpointGrid(const Arguments& arguments) {
        if (arguments.has("spacing")) spacing_ = arguments.number("spacing");
    }

    void place_nodes(SpaceProblem& problem) const override {
        const auto [x, y] = problem.domain();
        const auto [columns, rows] = cells(problem);
        const Point step{x.width() / columns, y.width() / rows};
        for (Index j = 0; j < rows; ++j) {
            for (Index i = 0; i < columns; ++i) {
                const Point point{x.low + (i + 0.5) * step.x, y.low + (j + 0.5) * step.y};
                if (!problem.is_solid(point)) problem.add_node(point, step.x * step.y);
            }
        }
    }

    double expected_nodes(const SpaceProblem& problem) const override {
        const auto [columns, rows] = cells(problem);
        return columns * rows;
    }

private:
    /// The cells fill the domain exactly, so they shrink if the spacing does not divide it.
    std::array<double, 2> cells(const SpaceProblem& problem) const {
        const double spacing = spacing_ ? *spacing_ : pi / (2 * typical_wavenumber(problem));
        const auto count = [&](Interval side) { return std::max(1.0, std::ceil(side.width() / spacing - 1e-9)); };
        return {count(problem.domain().x), count(problem.domain().y)};
    }

    std::optional<double> spacing_;
};

}  // namespace
}  // namespace gemsem

constinit const gemsem::Descriptor gemsem_plugin = gemsem::describe<gemsem::MidpointGrid>(
    "midpoint-grid", "1.0", "The midpoint rule on a rectangular grid", gemsem::parameters);
