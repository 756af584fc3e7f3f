// The paper's frequency rule: equally spaced points, and more across each sharp resonance.
#include <array>

#include "gemsem/quadrature_tools.hpp"

namespace gemsem {
namespace {

constexpr std::array parameters{
    Parameter{"points", ParameterKind::integer, "The number of equally spaced frequencies", "500", {1, 1e7}},
    Parameter{"min_q", ParameterKind::number, "Resonances with a higher Q-factor get more points", "25", {.low = 0}},
    Parameter{"points_per_resonance", ParameterKind::integer, "The points across Re omega +- Im omega", "20", {2, 1e4}},
};

class ResonanceAware final : public FrequencyQuadrature {
public:
    explicit ResonanceAware(const Arguments& arguments)
        : points_(arguments.integer("points")),
          min_q_(arguments.number("min_q")),
          points_per_resonance_(arguments.integer("points_per_resonance")) {}

    FrequencyRule* make_rule(const FrequencyProblem& problem) const override {
        std::vector<double> extra;
        for (const Complex omega : problem.resonances) {
            const double half_width = std::abs(omega.imag());
            if (omega.real() <= 2 * min_q_ * half_width) continue;  // Q = Re omega / (2 |Im omega|)
            for (Index i = 0; i < points_per_resonance_; ++i) {
                extra.push_back(omega.real() + half_width * (2.0 * i / (points_per_resonance_ - 1) - 1));
            }
        }
        return new SampledRule(problem.omega_max, points_, extra);
    }

    bool needs_resonances() const override { return true; }

private:
    Index points_;
    double min_q_;
    Index points_per_resonance_;
};

}  // namespace
}  // namespace gemsem

constinit const gemsem::Descriptor gemsem_plugin = gemsem::describe<gemsem::ResonanceAware>(
    "resonance-aware", "1.0", "Equally spaced frequencies, and more across each sharp resonance", gemsem::parameters);
