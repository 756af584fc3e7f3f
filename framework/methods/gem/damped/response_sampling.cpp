#include "methods/gem/damped/response_sampling.hpp"

namespace gemsem {
namespace {

/// A narrower panel is solved at every frequency, since one failed interpolation would cost as much.
constexpr Index fewest_interpolated = 5 * FrequencyPanel::gauss_nodes / 2;
/// Over this many radians the nodes interpolate exp(i omega spread) to ten digits.
constexpr double panel_radians = 24;
/// The ratio of neighbouring panels towards the logarithm at omega = 0.
constexpr Index grading = 3;
/// Legendre coefficients below this share of the values are rounding, which narrower panels would not lessen.
constexpr double rounding_tail = 3e-14;

FrequencyPanel panel_of(Index first, Index count) {
    return {first, count, count >= fewest_interpolated};
}

std::vector<FrequencyPanel> first_panels(const DampedLine& line) {
    const double radians_per_step = std::max(line.step * line.spread, 1e-12);
    const auto widest = static_cast<Index>(std::min(panel_radians / radians_per_step, static_cast<double>(line.count)));
    if (widest < fewest_interpolated) return {{0, line.count, false}};
    std::vector<FrequencyPanel> panels;
    for (Index first = 0; first < line.count; first += panels.back().count) {
        const Index count = std::clamp<Index>((grading - 1) * first, FrequencyPanel::gauss_nodes / 2, widest);
        panels.push_back(panel_of(first, std::min(count, line.count - first)));
    }
    return panels;
}

struct SolvedPanel {
    FrequencyPanel panel;
    std::vector<Sample> samples;
    ResponseError error;
    bool can_improve = false;
};

void judge(const DampedLine& line, std::span<const Channel> channels, SolvedPanel& solved) {
    if (!solved.panel.is_interpolated) return;
    const ComplexMatrix values = sample_values(solved.samples);
    const double noise = std::ranges::max(solved.samples, {}, &Sample::solve_noise).solve_noise;
    const double floor = std::max(noise, rounding_tail * largest_entry(values));
    for (Index c = 0; c < std::ssize(channels); ++c) {
        const double tail = interpolation_tail(values, c, std::ssize(channels));
        solved.error.add(line, channels[c], solved.panel, tail);
        solved.can_improve = solved.can_improve || tail > floor;
    }
}

std::vector<SolvedPanel> solve_panels(Run& run, const DampedLine& line, std::span<const FrequencyPanel> panels,
                                      const ResponseSolver& solve) {
    std::vector<Complex> omegas;
    for (const FrequencyPanel& panel : panels) {
        for (Index l = 0; l < panel.nodes(); ++l) omegas.push_back(line.omega(panel.position(l)));
    }
    std::vector<Record> records = run.distribute("frequencies", std::ssize(omegas), [&](Index l) {
        Record record;
        for (Sample& sample : solve(omegas[l])) std::move(sample).pack(record);
        return record;
    });
    std::vector<SolvedPanel> solved;
    auto next = records.begin();
    for (const FrequencyPanel& panel : panels) {
        std::vector<Sample>& samples = solved.emplace_back(SolvedPanel{panel}).samples;
        for (Index l = 0; l < panel.nodes(); ++l) {
            std::ranges::move(Sample::unpack(std::move(*next++)), std::back_inserter(samples));
        }
    }
    return solved;
}

/// Takes the worst panels out of `solved` until the rest are within `allowed`, and returns their halves.
std::vector<FrequencyPanel> halve_worst(const DampedLine& line, std::vector<SolvedPanel>& solved, double allowed) {
    std::ranges::stable_sort(solved, {}, [&](const SolvedPanel& panel) { return panel.error.at(line, line.span); });
    std::vector<SolvedPanel> kept;
    std::vector<FrequencyPanel> halves;
    ResponseError sum;
    for (SolvedPanel& candidate : solved) {
        const ResponseError with{sum.coherent + candidate.error.coherent,
                                 sum.noise_squared + candidate.error.noise_squared};
        if (!candidate.can_improve || with.at(line, line.span) <= allowed) {
            if (candidate.can_improve) sum = with;
            kept.push_back(std::move(candidate));
            continue;
        }
        const auto [first, count, is_interpolated] = candidate.panel;
        halves.insert(halves.end(), {panel_of(first, count / 2), panel_of(first + count / 2, count - count / 2)});
    }
    solved = std::move(kept);
    return halves;
}

/// Each solve's noise counts for the frequencies that its node stands for.
void add_solve_noise(const DampedLine& line, std::span<const Channel> channels, const SolvedPanel& solved,
                     ResponseError& error) {
    const FrequencyPanel& panel = solved.panel;
    for (Index w = 0; w < std::ssize(solved.samples); ++w) {
        const Index node = w / std::ssize(channels);
        const Index first = node * panel.count / panel.nodes();
        const FrequencyPanel share{panel.first + first, (node + 1) * panel.count / panel.nodes() - first, false};
        error.add(line, channels[w % std::ssize(channels)], share, solved.samples[w].solve_noise);
    }
}

}  // namespace

ComplexMatrix sample_values(std::span<const Sample> samples) {
    ComplexMatrix values(std::ssize(samples.front().values), std::ssize(samples));
    for (Index l = 0; l < values.columns(); ++l) std::ranges::copy(samples[l].values, values.column(l).begin());
    return values;
}

SampledResponse sample_response(Run& run, const DampedLine& line, std::span<const Channel> channels,
                                const ResponseSolver& solve, double allowed) {
    SampledResponse response;
    std::vector<SolvedPanel> solved;
    for (auto pending = first_panels(line); !pending.empty(); pending = halve_worst(line, solved, allowed)) {
        for (SolvedPanel& fresh : solve_panels(run, line, pending, solve)) {
            judge(line, channels, fresh);
            response.evaluations += fresh.panel.nodes();
            solved.push_back(std::move(fresh));
        }
    }
    std::ranges::sort(solved, {}, [](const SolvedPanel& panel) { return panel.panel.first; });
    ResponseError noise;
    for (SolvedPanel& panel : solved) {
        add_solve_noise(line, channels, panel, noise);
        response.panels.push_back(panel.panel);
        std::ranges::move(panel.samples, std::back_inserter(response.samples));
    }
    response.solve_error = noise.at(line, line.span);
    return response;
}

}  // namespace gemsem
