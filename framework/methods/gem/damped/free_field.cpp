#include "methods/gem/damped/free_field.hpp"

#include <array>

#include "cluster/fit.hpp"
#include "methods/data/data_integrals.hpp"
#include "methods/data/data_samples.hpp"
#include "methods/transforms/piecewise.hpp"

namespace gemsem {

Expansion free_field(Run& run, const GemPart& part, const SpaceNodes& nodes, double last_time, GemResults& results) {
    const Case& problem = run.problem;
    const double speed = problem.medium.speed;
    const double top = part.omega_max / speed;
    const Lowpass lowpass(problem);
    auto cluster = std::make_shared<Cluster>(fit_cluster({}, {.wavenumber = top, .tolerance = part.body_tolerance()}));
    cluster->centre = part.data->support.centre();
    const auto order_for = [&](double k, double extent) {
        return 1 + negligible_order(k * extent, cluster->tolerance);
    };
    const DataIntegrals integrals(
        problem, *part.data, *cluster, nodes, [&](double extent) { return order_for(top, extent); },
        std::array{Complex(top)});

    const double radius = integrals.extent() + speed * (last_time + lowpass.reach(part.budget.negligible()));
    const Piece band{.range = {0, top}, .size = 1, .degree = 1};
    const LineRule rule = gauss_rules({&band, 1}, 2 * radius, part.budget.negligible());
    std::vector<Record> records = run.distribute("free field", std::ssize(rule.nodes), [&](Index l) {
        const double k = rule.nodes[l];
        std::vector<Complex> amplitudes =
            integrals(k, speed * k, -imaginary_unit, order_for(k, integrals.extent())).incident;
        const double factor = lowpass(speed * k).real() / (4 * pi * speed * speed);
        for (Complex& amplitude : amplitudes) amplitude = factor * std::conj(amplitude);
        return Record{std::move(amplitudes)};
    });

    // The outermost node stands for a cell around it, hence the margin.
    Expansion expansion{.cluster = cluster, .only_in = FreeRegion{cluster->centre, radius + 1 / top}};
    std::vector<Oscillations::Term> terms;
    for (std::size_t l = 0; l < rule.nodes.size(); ++l) {
        const Wave& wave = expansion.waves.emplace_back(Wave{.k = rule.nodes[l], .incident = std::move(records[l][0])});
        terms.push_back({2 * speed * rule.weights[l], speed * rule.nodes[l]});
        results.spectrum_omega.push_back(speed * rule.nodes[l]);
        results.spectrum.push_back(frobenius_norm(as_column(wave.incident)));
    }
    results.incident_orders = order_for(top, integrals.extent());
    expansion.time_dependence = std::make_shared<Oscillations>(std::move(terms));
    expansion.at_probes = expansion.waves_at(problem.probes.points, locate_all(problem, problem.probes.points));
    return expansion;
}

}  // namespace gemsem
