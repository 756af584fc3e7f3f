#include "methods/gem/real/estimate.hpp"

#include <array>

#include "support/parallel.hpp"
#include "support/plugin_call.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

std::vector<double> widths(const FrequencySweep& sweep) {
    std::vector<Complex> weights(sweep.samples.size());
    call_plugin(sweep.type, [&] { sweep.rule->weights(0, weights); });
    std::vector<double> result;
    result.reserve(weights.size());
    for (const Complex weight : weights) result.push_back(std::abs(weight));
    return result;
}

}  // namespace

double space_error(const Integrand& integrand, const DataIntegrals& data, const SpaceNodes& better, double omega_max,
                   double speed) {
    constexpr std::array shares{0.13, 0.41, 0.72, 0.97};  // of the band: one in each quarter, and none in step
    std::vector<Complex> wavenumbers;
    wavenumbers.reserve(shares.size());
    for (const double share : shares) wavenumbers.emplace_back(share * omega_max / speed);
    const DataIntegrals reference = integrand.integrals(better, wavenumbers);
    std::array<double, shares.size()> changes{};
    parallel_for(shares.size(), [&](Index j) {
        const std::vector<Complex> used = integrand(shares[j] * omega_max, &data).values;
        const std::vector<Complex> exact = integrand(shares[j] * omega_max, &reference).values;
        for (std::size_t i = 0; i < used.size(); ++i) changes[j] = std::max(changes[j], std::abs(used[i] - exact[i]));
    });
    double sum = 0;
    for (const double change : changes) sum += 2 * change * omega_max / shares.size();
    return sum;
}

double frequency_error(const FrequencySweep& sweep, std::span<const double> times) {
    if (!sweep.is_sampled()) {
        double error = 2 * sweep.rule->error();
        for (const PoleTerm& pole : sweep.poles) error += pole.drift(times.empty() ? 0 : times.back());
        return error;
    }
    const std::span<const double> nodes = sweep.rule->nodes();
    const Index count = std::ssize(nodes);
    // The weights of the rule less those of a coarser one, in which each even node passes its width to the odd ones.
    std::vector<double> excess = widths(sweep);
    for (Index l = 1; l < count; l += 2) excess[l] = 0;
    for (Index l = 0; l < count && count > 1; l += 2) {
        const Index before = l > 0 ? l - 1 : 1;
        const Index after = l + 1 < count ? l + 1 : l - 1;
        const double share = before == after ? 0 : (nodes[l] - nodes[before]) / (nodes[after] - nodes[before]);
        excess[before] -= (1 - share) * excess[l];
        excess[after] -= share * excess[l];
    }
    ComplexMatrix values(std::ssize(sweep.samples.front().values), count);
    for (Index l = 0; l < count; ++l) std::ranges::copy(sweep.samples[l].values, values.column(l).begin());
    std::vector<double> some = thinned(times, 64);
    some.push_back(0);
    ComplexMatrix weights(count, std::ssize(some));
    for (Index j = 0; j < weights.columns(); ++j) {
        for (Index l = 0; l < count; ++l) weights(l, j) = 2 * excess[l] * std::polar(1.0, -nodes[l] * some[j]);
    }
    double worst = 0;
    const ComplexMatrix changes = product(values, weights);
    for (const Complex change : changes.values()) worst = std::max(worst, std::abs(change.real()));
    return worst;
}

double sample_errors(const FrequencySweep& sweep) {
    const std::vector<double> weights = widths(sweep);
    double sum = 0;
    for (std::size_t l = 0; l < weights.size(); ++l) {
        sum += 2 * weights[l] * (sweep.samples[l].dropped + sweep.samples[l].solve_noise);
    }
    return sum;
}

double tail_error(const FrequencySweep& sweep, double omega_max) {
    const std::span<const double> nodes = sweep.rule->nodes();
    const std::vector<double> weights = widths(sweep);
    constexpr double strip = 0.07;  // of the band: wide enough to hold a few nodes of any rule
    // The integrals of |F| over the last two strips of the band, at the point where each is largest.
    RealMatrix sums(std::ssize(sweep.samples.front().values), 2);
    for (std::size_t l = 0; l < nodes.size(); ++l) {
        const auto from_top = static_cast<Index>(std::max(1 - nodes[l] / omega_max, 0.0) / strip);
        if (from_top > 1) continue;
        const std::vector<Complex>& values = sweep.samples[l].values;
        for (Index i = 0; i < sums.rows(); ++i) sums(i, from_top) += 2 * weights[l] * std::abs(values[i]);
    }
    if (sums.rows() == 0) return 0;
    const double last = std::ranges::max(sums.column(0));
    const double before = std::ranges::max(sums.column(1));
    // A spectrum that hardly falls goes on for about another band's width.
    const double ratio = before > 0 ? std::min(last / before, 1 - strip) : 1 - strip;
    return last * ratio / (1 - ratio);
}

}  // namespace gemsem
