// The midpoint rule in frequency.
#include <array>
#include <vector>

#include "gemsem/quadrature.hpp"

namespace {

using namespace gemsem;

class MidpointRule final : public FrequencyRule {
public:
    MidpointRule(double omega_max, Index count) : step_(omega_max / count), nodes_(count) {
        for (Index i = 0; i < count; ++i) nodes_[i] = (i + 0.5) * step_;
    }

    std::span<const double> pending() const override { return done_ ? std::span<const double>() : nodes(); }
    void accept(ConstComplexView /*values*/) override { done_ = true; }
    std::span<const double> nodes() const override { return nodes_; }
    void weights(double time, std::span<Complex> weights) const override {
        for (std::size_t i = 0; i < nodes_.size(); ++i) weights[i] = std::polar(step_, -nodes_[i] * time);
    }
    double alias_time() const override { return 2 * pi / step_; }
    double error() const override { return 0; }

private:
    double step_;
    std::vector<double> nodes_;
    bool done_ = false;
};

class Midpoints final : public FrequencyQuadrature {
public:
    explicit Midpoints(const Arguments& arguments) : points_(arguments.integer("points")) {}

    FrequencyRule* make_rule(const FrequencyProblem& problem) const override {
        return new MidpointRule(problem.omega_max, points_);
    }

private:
    Index points_;
};

constexpr std::array parameters{Parameter{"points", ParameterKind::integer, "how many", "40", positive}};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<Midpoints>("abi-1-midpoints", "1.0", "The midpoint rule", parameters);
