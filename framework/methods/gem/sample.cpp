#include "methods/gem/sample.hpp"

namespace gemsem {

void Sample::finish(const Cluster& cluster, double solve_error, double decay) {
    // The residual is relative to the waves at the bodies, however quiet the probes are.
    solve_noise =
        solve_error * std::max(largest_entry(as_column(values)), decay * largest_entry(as_column(wave.outgoing)));
    if (std::ranges::none_of(cluster.shapes, &Shape::has_interior)) wave.interior = std::vector<Complex>();
    if (std::ranges::none_of(cluster.shapes, &Shape::has_near_field)) wave.unknowns = std::vector<Complex>();
}

void Sample::pack(Record& record) && {
    record.push_back({wave.k, solve_noise, log_modulus, amplitude, dropped});
    for (auto* part : {&wave.sources, &wave.incident, &wave.outgoing, &wave.interior, &wave.unknowns, &values}) {
        record.push_back(std::move(*part));
    }
}

std::vector<Sample> Sample::unpack(Record record) {
    std::vector<Sample> samples;
    for (auto next = record.begin(); next != record.end();) {
        const std::vector<Complex>& numbers = *next++;
        Sample sample{{numbers[0]}, {}, numbers[1].real(), numbers[2].real(), numbers[3].real(), numbers[4].real()};
        Wave& wave = sample.wave;
        for (auto* part :
             {&wave.sources, &wave.incident, &wave.outgoing, &wave.interior, &wave.unknowns, &sample.values}) {
            *part = std::move(*next++);
        }
        samples.push_back(std::move(sample));
    }
    return samples;
}

}  // namespace gemsem
