// A sampled rule must be sound well before its alias time. One that claims all times must keep its word.
#include <algorithm>
#include <array>
#include <stdexcept>

#include "checks.hpp"
#include "gemsem/matrix.hpp"

namespace gemsem::conformance {
namespace {

constexpr double omega_max = 4000;       // far from 1, to show a constant that has units
constexpr double rule_tolerance = 1e-8;  // relative to omega_max

constexpr Property rounds{"rounds", 0,
                          "The rounds end, and the nodes ascend in (0, omega_max] and were all pending once."};
constexpr Property sampled_integrals{"known integrals", 1e-2,
                                     "The weights integrate F(omega) exp(-i omega t) over (0, omega_max]."};
constexpr Property exact_integrals{"known integrals", rule_tolerance,
                                   "With an infinite alias time, the tolerance is met at any time."};
constexpr Property honest_error{"error estimate", 1, "The true error over error() is at most 1."};
constexpr Property concurrent_weights{"thread safety", 1e-12, "weights() may be called from several threads."};

constexpr Complex rate{-1, 2};
constexpr Complex pole{0.37, -1e-4};

/// The components of F, as functions of x = omega / omega_max: smooth, logarithmic and peaked.
std::array<Complex, 3> integrand(double x) {
    return {std::exp(rate * x), std::log(x), 0.01 / (x - pole)};
}

void run_rounds(FrequencyRule& rule, Worst& worst) {
    std::vector<double> asked;
    for (int round = 0; !rule.pending().empty(); ++round) {
        if (round == 1000 || asked.size() > 20'000'000) throw std::length_error("the rounds do not end");
        const std::span<const double> pending = rule.pending();
        ComplexMatrix values(3, std::ssize(pending));
        for (Index l = 0; l < values.columns(); ++l) {
            if (!(pending[l] > 0 && pending[l] <= omega_max)) {
                return worst.require(false, "it asked for omega / omega_max = " + to_text(pending[l] / omega_max));
            }
            std::ranges::copy(integrand(pending[l] / omega_max), values.column(l).begin());
        }
        asked.insert(asked.end(), pending.begin(), pending.end());
        rule.accept(values);
    }
    std::ranges::sort(asked);
    worst.require(!rule.nodes().empty() && std::ranges::is_sorted(rule.nodes()), "the nodes do not ascend");
    worst.require(std::ranges::includes(asked, rule.nodes()), "a node was never pending");
    worst.require(rule.alias_time() > 0, "the alias time is not positive");
}

/// Over x, at the time phase / omega_max.
Complex integral(const FrequencyRule& rule, int component, double phase) {
    std::vector<Complex> weights(rule.nodes().size());
    rule.weights(phase / omega_max, weights);
    Complex sum = 0;
    for (std::size_t l = 0; l < weights.size(); ++l) {
        sum += weights[l] * integrand(rule.nodes()[l] / omega_max)[component];
    }
    return sum / omega_max;
}

std::vector<std::pair<double, std::string>> errors(const FrequencyRule& rule) {
    const bool is_sampled = std::isfinite(rule.alias_time());
    const double alias = rule.alias_time() * omega_max;
    std::vector<std::pair<double, std::string>> found;
    for (const double phase :
         is_sampled ? std::vector{0.0, 1.0, -1.0, alias / 50} : std::vector{0.0, 3.0, -40.0, 1e3, 1e8}) {
        const Complex total = rate - imaginary_unit * phase;
        found.emplace_back(std::abs(integral(rule, 0, phase) - (std::exp(total) - 1.0) / total),
                           "an exponential, at omega_max t = " + to_text(phase));
    }
    if (is_sampled) return found;
    found.emplace_back(std::abs(integral(rule, 1, 0) + 1.0), "a logarithm");
    found.emplace_back(std::abs(integral(rule, 2, 0) - 0.01 * (std::log(1.0 - pole) - std::log(-pole))), "a resonance");
    return found;
}

}  // namespace

void check_frequency_quadrature(const FrequencyQuadrature& quadrature, Report& report) {
    std::unique_ptr<FrequencyRule> rule;
    const bool is_done = examine(report, rounds, [&](Worst& worst) {
        const std::array resonances{pole * omega_max};
        rule.reset(quadrature.make_rule({omega_max, rule_tolerance * omega_max, rate.imag() / omega_max, resonances}));
        if (!rule) return worst.require(false, "make_rule gave no rule");
        run_rounds(*rule, worst);
    });
    if (!is_done) return;

    const bool is_sampled = std::isfinite(rule->alias_time());
    examine(report, is_sampled ? sampled_integrals : exact_integrals, [&](Worst& worst) {
        for (const auto& [error, name] : errors(*rule)) worst.note(error, name);
    });
    if (!is_sampled) {
        examine(report, honest_error, [&](Worst& worst) {
            for (const auto& [error, name] : errors(*rule)) {
                worst.note(error / (rule->error() / omega_max + 1e-13), name);
            }
        });
    }
    examine(report, concurrent_weights, [&](Worst& worst) {
        const auto at = [&](int thread) { return integral(*rule, 0, thread); };
        const std::array alone{at(0), at(1), at(2), at(3)};
        worst.note(worst_on_threads([&](int thread) { return std::abs(at(thread) - alone[thread]); }),
                   "the weights on four threads differ from those on one");
    });
}

}  // namespace gemsem::conformance
