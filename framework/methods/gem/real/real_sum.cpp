#include "methods/gem/real/real_sum.hpp"

#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

class RealSum final : public TimeDependence {
public:
    RealSum(const FrequencySweep& sweep, double omega_max, double origin)
        : rule_(sweep.rule), type_(sweep.type), poles_(sweep.poles), omega_max_(omega_max), origin_(origin) {}

    // The integral over negative frequencies is the conjugate, hence the factors of 2.
    void weights(double time, std::span<Complex> values, std::span<Complex> rates) const override {
        const double since_origin = time - origin_;
        if (since_origin < 0) {
            std::ranges::fill(values, 0);
            std::ranges::fill(rates, 0);
            return;
        }
        const std::span<const double> omegas = rule_->nodes();
        const std::span<Complex> of_nodes = values.first(omegas.size());
        call_plugin(type_, [&] { rule_->weights(since_origin, of_nodes); });
        if (!std::isfinite(frobenius_norm(as_column(of_nodes))))
            blame_plugin(type_, "gave a weight that is not finite");
        for (std::size_t p = 0; p < poles_.size(); ++p) {
            const PoleTerm::Weight weight = poles_[p].correction(since_origin, omega_max_, omegas, of_nodes);
            values[omegas.size() + p] = 2.0 * weight.value;
            rates[omegas.size() + p] = 2.0 * weight.rate;
        }
        for (std::size_t l = 0; l < omegas.size(); ++l) {
            values[l] *= 2;
            rates[l] = Complex(0, -omegas[l]) * values[l];
        }
    }

private:
    std::shared_ptr<const FrequencyRule> rule_;
    std::string type_;
    std::vector<PoleTerm> poles_;
    double omega_max_;
    double origin_;
};

}  // namespace

Expansion real_expansion(const Case& problem, std::shared_ptr<const Cluster> cluster, FrequencySweep sweep,
                         double omega_max, double origin) {
    Expansion expansion{std::move(cluster), {}, std::make_shared<RealSum>(sweep, omega_max, origin)};
    const Index nodes = std::ssize(sweep.samples);
    expansion.at_probes.reset(std::ssize(problem.probes.points), nodes + std::ssize(sweep.poles));
    for (Index l = 0; l < expansion.at_probes.columns(); ++l) {
        const std::span<const Complex> values = l < nodes ? sweep.samples[l].values : sweep.poles[l - nodes].values();
        std::copy_n(values.begin(), expansion.at_probes.rows(), expansion.at_probes.column(l).begin());
        expansion.waves.push_back(std::move(l < nodes ? sweep.samples[l].wave : sweep.modes[l - nodes]));
    }
    return expansion;
}

}  // namespace gemsem
