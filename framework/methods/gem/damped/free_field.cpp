#include "methods/gem/damped/free_field.hpp"

#include <array>

#include "cluster/fit.hpp"
#include "methods/data/data_integrals.hpp"
#include "methods/data/data_samples.hpp"
#include "methods/transforms/piecewise.hpp"

namespace gemsem {
namespace {

/// With more radians across their radius, the data's orders cost too much to keep them for points that nobody asked
/// for.
constexpr double few_radians = 100;

double farthest_distance(std::span<const Point> points, Point centre) {
    double distance = 0;
    for (const Point point : points) distance = std::max(distance, length(point - centre));
    return distance;
}

/// Drops the highest orders while their sum stays below `allowed`. Round data keep hardly any.
void drop_negligible_orders(std::vector<Complex>& amplitudes, double allowed) {
    Index count = 0;
    for (double dropped = 0; 2 * count + 1 < std::ssize(amplitudes); ++count) {
        dropped += std::abs(amplitudes[count]) + std::abs(amplitudes[amplitudes.size() - 1 - count]);
        if (dropped > allowed) break;
    }
    amplitudes = {amplitudes.begin() + count, amplitudes.end() - count};
}

}  // namespace

FreeField free_field(Run& run, const GemPart& part, const SpaceNodes& nodes, double last_time, GemResults& results) {
    const Case& problem = run.problem;
    const double speed = problem.medium.speed;
    const double top = part.omega_max / speed;
    const Lowpass lowpass(problem);
    auto cluster = std::make_shared<Cluster>(fit_cluster({}, {.wavenumber = top, .tolerance = part.body_tolerance()}));
    cluster->centre = part.data->support.centre();
    const double extent = farthest_distance(nodes.points, cluster->centre);
    // The outermost node stands for a cell around it, hence the radian more.
    const double front = extent + 1 / top + speed * (last_time + lowpass.reach(part.budget.negligible()));
    const double needed = farthest_distance(outermost_points(problem), cluster->centre) + few_radians / 4 / top;
    const double radius = top * extent > few_radians ? std::min(front, needed) : front;
    const auto order_at = [&](double k) {
        return 1 + negligible_order(k * std::min(extent, radius), cluster->tolerance);
    };
    const DataIntegrals integrals(
        problem, *part.data, *cluster, nodes, [&](double /*extent*/) { return order_at(top); },
        std::array{Complex(top)});

    const PolynomialPiece band{.range = {0, top}, .size = 1, .degree = 1};
    const LineRule rule = gauss_rules({&band, 1}, front + radius, part.budget.cheap_sums());
    // The weights add up to 2 omega_max, and no Bessel function exceeds 1.
    const double negligible_amplitude = part.budget.gem_orders() * part.peak / (2 * part.omega_max);
    std::vector<Record> records = run.distribute("free field", std::ssize(rule.nodes), [&](Index l) {
        const double k = rule.nodes[l];
        std::vector<Complex> amplitudes = integrals(k, speed * k, -imaginary_unit, order_at(k)).incident;
        const double factor = lowpass(speed * k).real() / (4 * pi * speed * speed);
        for (Complex& amplitude : amplitudes) amplitude = factor * std::conj(amplitude);
        drop_negligible_orders(amplitudes, negligible_amplitude);
        return Record{std::move(amplitudes)};
    });

    Expansion expansion{.cluster = cluster, .only_in = FreeRegion{cluster->centre, front}};
    std::vector<Oscillations::Term> terms;
    for (std::size_t l = 0; l < rule.nodes.size(); ++l) {
        const Wave& wave = expansion.waves.emplace_back(Wave{.k = rule.nodes[l], .incident = std::move(records[l][0])});
        terms.push_back({2 * speed * rule.weights[l], speed * rule.nodes[l]});
        results.spectrum_omega.push_back(speed * rule.nodes[l]);
        results.spectrum.push_back(frobenius_norm(as_column(wave.incident)));
    }
    results.incident_orders = order_at(top);
    expansion.time_dependence = std::make_shared<Oscillations>(std::move(terms));
    expansion.at_probes = expansion.waves_at(problem.probes.points, locate_all(problem, problem.probes.points));
    return {std::move(expansion), radius < front ? std::optional(FreeRegion{cluster->centre, radius}) : std::nullopt};
}

}  // namespace gemsem
