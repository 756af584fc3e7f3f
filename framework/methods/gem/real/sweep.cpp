#include "methods/gem/real/sweep.hpp"

#include <map>

#include "methods/gem/real/guarded_rule.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// A rule that asks for more frequencies this often is taken to be broken.
constexpr int most_refinements = 1000;

class Sweeper {
public:
    Sweeper(Run& run, const Cluster& cluster, const Integrand& integrand, const DataIntegrals* data,
            FrequencyProblem problem)
        : run_(run),
          cluster_(cluster),
          integrand_(integrand),
          data_(data),
          problem_(problem),
          plugin_(run.problem.gem->frequency_quadrature) {}

    FrequencySweep sweep(PoleSearch search) && {
        start_rule(needs_resonances() ? known_resonances() : std::vector<Complex>());
        if (std::isfinite(rule_->alias_time())) {
            start_rule(known_resonances());
        } else {
            evaluate(pending(), true);
            take_out_sharp_poles(search);
        }
        for (int round = 0; !pending().empty(); ++round) {
            if (round == most_refinements) blame_plugin(plugin_.type, "does not stop refining");
            const std::vector<double> omegas = pending();
            evaluate(omegas, false);
            const ComplexMatrix values = smooth_values(omegas);
            call_plugin(plugin_.type, [&] { rule_->accept(values); });
        }
        result_.evaluations = std::ssize(samples_);
        for (const double omega : rule_->nodes()) {
            auto node = samples_.extract(omega);
            if (node.empty()) blame_plugin(plugin_.type, "has a node twice, or one that it never asked for");
            result_.samples.push_back(std::move(node.mapped()));
        }
        if (result_.samples.empty()) blame_plugin(plugin_.type, "has no nodes");
        result_.rule = rule_;
        result_.type = plugin_.type;
        return std::move(result_);
    }

private:
    bool needs_resonances() const {
        return call_plugin(plugin_.type, [&] { return plugin_.instance->needs_resonances(); });
    }

    std::vector<Complex> known_resonances() const {
        std::vector<Complex> known;
        if (!run_.results.resonances) return known;
        for (const Resonance& resonance : run_.results.resonances->found) known.push_back(resonance.omega);
        return known;
    }

    void start_rule(const std::vector<Complex>& resonances) {
        problem_.resonances = resonances;
        rule_.reset(call_plugin(plugin_.type, [&] { return plugin_.instance->make_rule(problem_); }));
        if (!rule_) blame_plugin(plugin_.type, "made no rule");
    }

    std::vector<double> pending() const {
        const std::span<const double> omegas = call_plugin(plugin_.type, [&] { return rule_->pending(); });
        for (const double omega : omegas) {
            if (!(omega > 0 && omega <= GuardedRule::band_overstep * problem_.omega_max)) {
                blame_plugin(plugin_.type, "asked for a frequency that is not in (0, omega_max]");
            }
        }
        return {omegas.begin(), omegas.end()};
    }

    void evaluate(std::vector<double> omegas, bool with_determinant) {
        std::erase_if(omegas, [&](double omega) { return samples_.contains(omega); });
        std::vector<Record> records = run_.distribute("frequencies", std::ssize(omegas), [&](Index l) {
            Record record;
            integrand_(omegas[l], data_, with_determinant).pack(record);
            return record;
        });
        for (std::size_t l = 0; l < omegas.size(); ++l) {
            samples_[omegas[l]] = std::move(Sample::unpack(std::move(records[l])).front());
        }
    }

    ComplexMatrix smooth_values(std::span<const double> omegas) const {
        ComplexMatrix values(std::ssize(samples_.at(omegas.front()).values), std::ssize(omegas));
        for (Index l = 0; l < values.columns(); ++l) {
            std::ranges::copy(samples_.at(omegas[l]).values, values.column(l).begin());
            for (const PoleTerm& pole : result_.poles) pole.subtract(omegas[l], values.column(l));
        }
        return values;
    }

    /// Starts the rule again, told of the narrow resonances and kept from the sharpest. Its solves are not lost.
    void take_out_sharp_poles(PoleSearch search) {
        const double speed = run_.problem.medium.speed;
        std::vector<ModulusSample> moduli;
        moduli.reserve(samples_.size());
        for (const auto& [omega, sample] : samples_) moduli.push_back({omega / speed, sample.log_modulus});
        SharpPoles found = find_sharp_poles(run_, cluster_, moduli, search);
        result_.poles_complete = found.complete;
        std::vector<Complex> frequencies;
        for (Eigenspace& space : found.sharpest) {
            std::ranges::move(space.modes, std::back_inserter(result_.modes));
            frequencies.resize(result_.modes.size(), speed * space.k);
        }
        result_.poles.resize(frequencies.size());
        parallel_for(std::ssize(frequencies), [&](Index j) {
            result_.poles[j] = integrand_.pole_term(frequencies[j] / speed, result_.modes[j], data_);
        });
        for (Complex& k : found.narrow) k *= speed;
        if (needs_resonances()) std::ranges::copy(known_resonances(), std::back_inserter(found.narrow));
        start_rule(found.narrow);
        if (!frequencies.empty())
            rule_ =
                std::make_shared<GuardedRule>(rule_, frequencies, speed * found.margin / GuardedRule::free_clearances);
    }

    Run& run_;
    const Cluster& cluster_;
    const Integrand& integrand_;
    const DataIntegrals* data_;
    FrequencyProblem problem_;
    const Plugin<FrequencyQuadrature>& plugin_;
    std::shared_ptr<FrequencyRule> rule_;
    std::map<double, Sample> samples_;
    FrequencySweep result_;
};

}  // namespace

FrequencySweep sweep_frequencies(Run& run, const Cluster& cluster, const Integrand& integrand,
                                 const DataIntegrals* data, FrequencyProblem problem, PoleSearch search) {
    return Sweeper(run, cluster, integrand, data, problem).sweep(search);
}

}  // namespace gemsem
