// A frequency quadrature: equal Gauss panels, in one round. The contract is in <gemsem/quadrature.hpp>.
#include <array>
#include <gemsem/gauss.hpp>
#include <gemsem/quadrature.hpp>

namespace {

using namespace gemsem;

constexpr int nodes_per_panel = 8;

class PanelRule final : public FrequencyRule {
public:
    PanelRule(double omega_max, Index panels) : width_(omega_max / panels) {
        const GaussRule& rule = gauss_rule(nodes_per_panel);
        for (Index panel = 0; panel < panels; ++panel) {
            for (int i = 0; i < nodes_per_panel; ++i) {
                nodes_.push_back(width_ * (panel + (1 + rule.nodes[i]) / 2));
                weights_.push_back(width_ * rule.weights[i] / 2);
            }
        }
    }

    std::span<const double> pending() const override { return done_ ? std::span<const double>() : nodes_; }
    // An adaptive rule would look at the values here, and make further frequencies pending.
    void accept(ConstComplexView /*values*/) override { done_ = true; }

    std::span<const double> nodes() const override { return nodes_; }
    void weights(double time, std::span<Complex> weights) const override {
        for (std::size_t l = 0; l < nodes_.size(); ++l) weights[l] = std::polar(weights_[l], -nodes_[l] * time);
    }
    // By then exp(-i omega t) turns as fast as a panel can follow.
    double alias_time() const override { return 2 * nodes_per_panel / width_; }
    double error() const override { return std::numeric_limits<double>::infinity(); }

private:
    double width_;
    std::vector<double> nodes_;
    std::vector<double> weights_;
    bool done_ = false;
};

class EqualPanels final : public FrequencyQuadrature {
public:
    explicit EqualPanels(const Arguments& arguments) : panels_(arguments.integer("panels")) {}

    FrequencyRule* make_rule(const FrequencyProblem& problem) const override {
        return new PanelRule(problem.omega_max, panels_);
    }

private:
    Index panels_;
};

constexpr std::array parameters{
    Parameter{.name = "panels",
              .kind = ParameterKind::integer,
              .help = "number of panels",
              .fallback = "60",
              .range = {1, 1e6}},
};

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<EqualPanels>("@NAME@", "0.1", "Equal Gauss panels in frequency", parameters);
