// Adaptive Gauss panels in frequency, with weights that are valid at all times.
#include <array>

#include "rule.hpp"

namespace gemsem::adaptive {
namespace {

constexpr std::array parameters{
    Parameter{"max_points", ParameterKind::integer, "The most frequencies to solve at", "30000", {panel_nodes, 1e8}},
};

class Adaptive final : public FrequencyQuadrature {
public:
    explicit Adaptive(const Arguments& arguments) : max_points_(arguments.integer("max_points")) {}

    FrequencyRule* make_rule(const FrequencyProblem& problem) const override { return new Rule(problem, max_points_); }

private:
    Index max_points_;
};

}  // namespace
}  // namespace gemsem::adaptive

constinit const gemsem::Descriptor gemsem_plugin = gemsem::describe<gemsem::adaptive::Adaptive>(
    "adaptive", "1.0", "Gauss panels refined to the tolerance, valid at all times", gemsem::adaptive::parameters);
