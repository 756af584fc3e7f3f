// The midpoint rule, with the same number of cells along each side of the domain.
#include <array>

#include "gemsem/quadrature.hpp"

namespace {

using namespace gemsem;

class Cells final : public SpaceQuadrature {
public:
    explicit Cells(const Arguments& arguments) : cells_(arguments.integer("cells")) {}

    void place_nodes(SpaceProblem& problem) const override {
        const auto [x, y] = problem.domain();
        const Point step{x.width() / cells_, y.width() / cells_};
        for (Index j = 0; j < cells_; ++j) {
            for (Index i = 0; i < cells_; ++i) {
                const Point point{x.low + (i + 0.5) * step.x, y.low + (j + 0.5) * step.y};
                if (!problem.is_solid(point)) problem.add_node(point, step.x * step.y);
            }
        }
    }

    double expected_nodes(const SpaceProblem& /*problem*/) const override { return cells_ * cells_; }

private:
    Index cells_;
};

constexpr std::array parameters{Parameter{"cells", ParameterKind::integer, "along each side", "30", positive}};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<Cells>("abi-1-cells", "1.0", "The midpoint rule", parameters);
