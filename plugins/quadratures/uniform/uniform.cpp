// Equally spaced frequencies.
#include <array>

#include "gemsem/quadrature_tools.hpp"

namespace gemsem {
namespace {

constexpr std::array parameters{
    Parameter{"points", ParameterKind::integer, "The number of frequencies", "500", {1, 1e7}},
};

class Uniform final : public FrequencyQuadrature {
public:
    explicit Uniform(const Arguments& arguments) : points_(arguments.integer("points")) {}

    FrequencyRule* make_rule(const FrequencyProblem& problem) const override {
        return new SampledRule(problem.omega_max, points_);
    }

private:
    Index points_;
};

}  // namespace
}  // namespace gemsem

constinit const gemsem::Descriptor gemsem_plugin =
    gemsem::describe<gemsem::Uniform>("uniform", "1.0", "Equally spaced frequencies", gemsem::parameters);
