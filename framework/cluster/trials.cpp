#include "cluster/trials.hpp"

#include <array>
#include <limits>

#include "cluster/response.hpp"
#include "gemsem/waves.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// The distance from each body's centre to the nearest other enclosing circle.
std::vector<double> clearances(const Cluster& cluster) {
    std::vector<double> result(cluster.size(), std::numeric_limits<double>::infinity());
    const std::vector<Index> neighbours = closest_neighbours(cluster);
    for (Index b = 0; b < cluster.size(); ++b) {
        if (neighbours[b] < 0) continue;
        const PlacedBody& neighbour = cluster.bodies[neighbours[b]];
        result[b] = length(neighbour.placement.centre - cluster.bodies[b].placement.centre) - neighbour.radius;
    }
    return result;
}

void measure_trial(const Cluster& cluster, double k, const std::vector<double>& clearance,
                   std::vector<Spectrum>& spectra) {
    Response response(cluster, k);
    std::vector<Source> sources{PlaneWave{0.7}, PlaneWave{2.6}};
    const Index first_given = std::ssize(sources);
    sources.insert(sources.end(), cluster.sources.begin(), cluster.sources.end());
    ComplexMatrix arriving(cluster.orders, std::ssize(sources));
    for (Index b = 0; b < cluster.size(); ++b) {
        for (Index j = 0; j < arriving.columns(); ++j) {
            if (cluster.near_source(b, sources[j])) continue;
            add_source(sources[j], k, cluster.bodies[b].placement.centre,
                       response.system().scale(cluster.members[b].shape), 1,
                       cluster.orders_of(b, arriving.view()).column(j));
        }
    }
    ComplexMatrix outgoing = response.system().radiate(response.solve(arriving), Form::plain);
    // Only this has what a near source makes the bodies send out.
    for (Index s = 0; s < std::ssize(cluster.sources); ++s) {
        if (!std::holds_alternative<LineSource>(cluster.sources[s])) continue;
        std::vector<Complex> factors(cluster.sources.size());
        factors[s] = 1;
        std::ranges::copy(response.scatter({}, factors).outgoing, outgoing.column(first_given + s).begin());
    }
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        Spectrum& spectrum = spectra[cluster.members[b].shape];
        const Waves own(k, shape.radius, shape.order);
        Waves beside = own;
        if (cluster.size() > 1) beside.move_to(clearance[b]);
        for (int n = -shape.order; n <= shape.order; ++n) {
            const Index row = cluster.members[b].first_order + shape.order + n;
            const double out = largest_entry(outgoing.view().middle_rows(row, 1));
            const double in = largest_entry(arriving.view().middle_rows(row, 1)) * std::abs(own.arriving(n));
            const double passed_on = cluster.size() > 1 ? out * std::abs(beside.outgoing(n)) : 0;
            spectrum.coupled[std::abs(n)] = std::max({spectrum.coupled[std::abs(n)], in, passed_on});
            spectrum.outgoing[std::abs(n)] = std::max(spectrum.outgoing[std::abs(n)], out);
        }
    }
}

}  // namespace

std::vector<Spectrum> trial_spectra(const Cluster& cluster) {
    const std::vector<double> clearance = clearances(cluster);
    std::vector<Spectrum> empty;
    for (const Shape& shape : cluster.shapes) {
        empty.push_back({std::vector<double>(shape.order + 1), std::vector<double>(shape.order + 1)});
    }
    constexpr std::array shares{1.0, 0.43};
    std::array trials{empty, empty};
    parallel_for(shares.size(),
                 [&](Index i) { measure_trial(cluster, shares[i] * cluster.wavenumber, clearance, trials[i]); });
    for (std::size_t s = 0; s < empty.size(); ++s) {
        for (const auto part : {&Spectrum::coupled, &Spectrum::outgoing}) {
            std::vector<double>& sizes = trials[0][s].*part;
            for (std::size_t n = 0; n < sizes.size(); ++n) sizes[n] = std::max(sizes[n], (trials[1][s].*part)[n]);
        }
    }
    return trials[0];
}

}  // namespace gemsem
