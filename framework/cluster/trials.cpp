#include "cluster/trials.hpp"

#include "cluster/response.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/direct_coupling.hpp"
#include "gemsem/waves.hpp"
#include "model/source_spectrum.hpp"
#include "support/parallel.hpp"
#include "support/plugin_call.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// Of the largest wavenumber: a second one, so that no single resonance or blind spot decides.
constexpr double second_trial_share = 0.43;
/// A band that starts above this share of its top is tried at the top alone.
constexpr double narrow_band = 0.9;
/// The directions of two plane waves that no usual symmetry favours.
constexpr double first_trial_direction = 0.7;
constexpr double second_trial_direction = 2.6;
/// The nodes of a wall at which two solutions are compared.
constexpr Index compared_nodes = 200;

/// Above the real axis a wave dies out along its way, and the sum in time restores it by at most this factor.
constexpr double most_restored = 1000;

/// How far a source's wave has come when it meets each body.
std::vector<double> ways_to_bodies(const Cluster& cluster, const Source& source) {
    std::vector<double> ways;
    for (const PlacedBody& placed : cluster.bodies) {
        const Point centre = placed.placement.centre;
        if (const auto* plane = std::get_if<PlaneWave>(&source)) {
            ways.push_back(dot(centre - plane->through, polar_point(1, plane->direction)));
        } else {
            ways.push_back(std::max(length(centre - std::get<LineSource>(source).position), placed.radius));
        }
    }
    return ways;
}

/// The factor that gives a source's wave the height 1 at the first body that it meets, since errors are judged
/// against 1. A line source is never made weaker.
double unit_height_factor(const Source& source, Complex k, double way) {
    return std::exp(k.imag() * way) / std::min(1.0, std::abs(free_field_envelope(source, way, k)));
}

/// Undoes the decay from the first body to each of the others.
void restore_decay(const Cluster& cluster, std::span<const double> ways, Index column, TrialWaves& waves) {
    const double first = std::ranges::min(ways);
    for (Index b = 0; b < cluster.size(); ++b) {
        const double factor = std::min(std::exp(waves.k.imag() * (ways[b] - first)), most_restored);
        for (const ComplexView part :
             {cluster.orders_of(b, waves.arriving.view()), cluster.orders_of(b, waves.outgoing.view()),
              cluster.unknowns_of(b, waves.unknowns.view())}) {
            for (Complex& value : part.column(column)) value *= factor;
        }
    }
}

TrialWaves scatter_trial_waves(const Cluster& cluster, Complex k, bool given_only) {
    Response response(cluster, k);
    std::vector<Source> sources = cluster.sources;
    if (!given_only)
        sources.insert(sources.end(), {PlaneWave{first_trial_direction, cluster.centre},
                                       PlaneWave{second_trial_direction, cluster.centre}});
    ComplexMatrix arriving(cluster.orders, std::ssize(sources));
    ComplexMatrix forcing;
    std::vector<std::vector<double>> ways;
    std::vector<double> factors;
    for (Index j = 0; j < arriving.columns(); ++j) {
        ways.push_back(ways_to_bodies(cluster, sources[j]));
        factors.push_back(unit_height_factor(sources[j], k, std::ranges::min(ways[j])));
        ComplexMatrix near;
        response.add_source_wave(sources[j], factors[j], arriving.view().middle_columns(j, 1), near);
        if (near.rows() == 0) continue;
        if (forcing.rows() == 0) forcing.reset(cluster.unknowns, arriving.columns());
        copy(near.view(), forcing.view().middle_columns(j, 1));
    }
    ComplexMatrix unknowns = response.solve(arriving, forcing);
    ComplexMatrix outgoing = response.system().radiate(unknowns, Form::plain);
    std::vector<Wave> given;
    for (Index j = 0; given_only && j < unknowns.columns(); ++j) {
        given.push_back(response.system().wave(unknowns.column(j)));
        given.back().sources.resize(sources.size());
        given.back().sources[j] = factors[j];
    }
    TrialWaves waves{k, std::move(arriving), std::move(outgoing), std::move(unknowns), std::move(given)};
    for (Index j = 0; k.imag() > 0 && j < std::ssize(sources); ++j) restore_decay(cluster, ways[j], j, waves);
    return waves;
}

/// The row of one order of one body, for all the waves.
ConstComplexView order_row(const Cluster& cluster, const ComplexMatrix& coefficients, Index body, int n) {
    return cluster.orders_of(body, coefficients.view()).middle_rows(cluster.shape_of(body).order + n, 1);
}

double largest_change(ConstComplexView before, ConstComplexView after) {
    double largest = 0;
    for (Index j = 0; j < before.columns; ++j) {
        for (Index i = 0; i < before.rows; ++i) largest = std::max(largest, std::abs(after(i, j) - before(i, j)));
    }
    return largest;
}

ComplexMatrix own_field(const Shape& shape, Complex k, std::span<const Point> points) {
    ComplexMatrix field(std::ssize(points), shape.unknowns);
    call_plugin(shape.type, [&] { shape.solver->near_field(k, points, field); });
    require_finite(shape, field, "its near field", k);
    return field;
}

std::vector<Spectrum> trial_spectra(const Trial& trial) {
    const Cluster& cluster = trial.cluster;
    const std::vector<Index> neighbours = closest_neighbours(cluster);
    std::vector<Spectrum> spectra;
    spectra.reserve(cluster.shapes.size());
    for (const Shape& shape : cluster.shapes) {
        spectra.push_back({std::vector<double>(shape.order + 1), std::vector<double>(shape.order + 1)});
    }
    for (const TrialWaves& waves : trial.waves) {
        for (Index b = 0; b < cluster.size(); ++b) {
            const Shape& shape = cluster.shape_of(b);
            Spectrum& spectrum = spectra[cluster.members[b].shape];
            const Waves own(waves.k, shape.radius, shape.order);
            Waves beside = own;
            if (neighbours[b] >= 0) {
                const PlacedBody& neighbour = cluster.bodies[neighbours[b]];
                beside.move_to(length(neighbour.placement.centre - cluster.bodies[b].placement.centre) -
                               neighbour.radius);
            }
            for (int n = -shape.order; n <= shape.order; ++n) {
                const double out = largest_entry(order_row(cluster, waves.outgoing, b, n));
                const double in = largest_entry(order_row(cluster, waves.arriving, b, n)) * std::abs(own.arriving(n));
                const double passed_on = neighbours[b] >= 0 ? out * std::abs(beside.outgoing(n)) : 0;
                spectrum.coupled[std::abs(n)] = std::max({spectrum.coupled[std::abs(n)], in, passed_on});
                spectrum.outgoing[std::abs(n)] = std::max(spectrum.outgoing[std::abs(n)], out);
            }
        }
    }
    return spectra;
}

}  // namespace

Trial run_trial(Cluster cluster, const ClusterNeeds& needs) {
    Trial trial{std::move(cluster), {{.k = {needs.wavenumber, needs.damping}}}};
    if (needs.lowest_wavenumber < narrow_band * needs.wavenumber) {
        const double second = std::max(second_trial_share * needs.wavenumber, needs.lowest_wavenumber);
        trial.waves.push_back({.k = {second, needs.damping}});
    }
    parallel_for(std::ssize(trial.waves), [&](Index i) {
        trial.waves[i] = scatter_trial_waves(trial.cluster, trial.waves[i].k, needs.results != nullptr);
    });
    trial.spectra = trial_spectra(trial);
    return trial;
}

double change_on_walls(const Trial& coarse, const Trial& fine) {
    const Index shapes = std::ssize(coarse.cluster.shapes);
    std::vector<double> changes(shapes * coarse.waves.size());
    parallel_for(std::ssize(changes), [&](Index task) {
        const Index s = task % shapes;
        const TrialWaves& before = coarse.waves[task / shapes];
        const TrialWaves& after = fine.waves[task / shapes];
        const Shape& shape = coarse.cluster.shapes[s];
        if (shape.direct == nullptr) return;
        std::vector<Point> points;
        for (const WallNode& node : thinned(shape.direct->wall_nodes(), compared_nodes))
            points.push_back(node.position);
        const ComplexMatrix coarse_field = own_field(shape, before.k, points);
        const ComplexMatrix fine_field = own_field(fine.cluster.shapes[s], after.k, points);
        for (Index b = 0; b < coarse.cluster.size(); ++b) {
            if (coarse.cluster.members[b].shape != s) continue;
            const ComplexMatrix first = product(coarse_field, coarse.cluster.unknowns_of(b, before.unknowns.view()));
            const ComplexMatrix second = product(fine_field, fine.cluster.unknowns_of(b, after.unknowns.view()));
            changes[task] =
                std::max(changes[task], largest_change(first, second) / std::max(1.0, largest_entry(second)));
        }
    });
    return std::ranges::max(changes);
}

double change_in_results(Trial& coarse, Trial& fine, const ClusterNeeds& needs) {
    for (Trial* trial : {&coarse, &fine}) {
        if (!trial->results.empty()) continue;
        std::vector<Wave> given;
        for (const TrialWaves& waves : trial->waves) given.insert(given.end(), waves.given.begin(), waves.given.end());
        trial->results = needs.results(trial->cluster, given);
    }
    GEMSEM_ASSERT(coarse.results.size() == fine.results.size());
    double largest = 0;
    for (std::size_t i = 0; i < fine.results.size(); ++i) {
        largest =
            std::max(largest, std::abs(fine.results[i] - coarse.results[i]) / std::max(1.0, std::abs(fine.results[i])));
    }
    return largest;
}

}  // namespace gemsem
