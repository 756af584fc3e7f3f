#include "methods/gem/start_check.hpp"

#include <array>

#include "field/synthesis.hpp"
#include "methods/data/data_samples.hpp"

namespace gemsem {
namespace {

/// What the sum misses beside a body is a wave of its band, or a mode of the body. So points show it that are no more
/// than a radian and this share of the body's radius apart.
constexpr double checked_spacing_share = 0.125;

/// Every how many coordinates are about this far apart.
Index stride_for(std::span<const double> coordinates, double spacing) {
    if (coordinates.size() < 2) return 1;
    const double steps = spacing / std::abs(coordinates[1] - coordinates[0]);
    return static_cast<Index>(std::clamp(steps, 1.0, static_cast<double>(coordinates.size())));
}

/// The whole grid, but thinned where a body must evaluate each point itself, which is costly.
std::vector<Point> checked_grid_points(const Grid& grid, const Cluster& cluster) {
    const Sites sites(cluster, grid_points(grid));
    const double radian = 1 / (cluster.wavenumber * cluster.largest_index());
    const Index row = std::ssize(grid.x);
    std::vector<bool> is_skipped(sites.size());
    for (const NearPoints& near : sites.near_points(Remainders::with, sites.make_patches(PatchUse::panels))) {
        const double spacing = std::min(radian, checked_spacing_share * cluster.bodies[near.body].radius);
        const Index across = stride_for(grid.x, spacing);
        const Index up = stride_for(grid.y, spacing);
        for (const Index i : near.indices) is_skipped[i] = i % row % across != 0 || i / row % up != 0;
    }
    std::vector<Point> points;
    for (Index i = 0; i < sites.size(); ++i) {
        if (!is_skipped[i]) points.push_back(sites.points()[i]);
    }
    return points;
}

/// The potential, and its rate if there are two frames. Each rank sums its own share of the waves.
RealMatrix frames_at(Run& run, const Expansion& expansion, const Sites& sites, double time, Index frame_count) {
    const TimeWeights at_start =
        time_weights(*expansion.time_dependence, std::ssize(expansion.waves), std::array{time});
    const std::vector<Record> parts = run.distribute("checking", run.ranks(), [&](Index rank) {
        ComplexMatrix weights(at_start.weights.rows(), frame_count);
        for (Index l = rank; l < weights.rows(); l += run.ranks()) {
            weights(l, 0) = at_start.weights(l, 0);
            if (frame_count == 2) weights(l, 1) = at_start.rates(l, 0);
        }
        Synthesis synthesis(sites, expansion.waves);
        const RealMatrix part(synthesis.frames(weights));
        return Record{{part.values().begin(), part.values().end()}};
    });
    RealMatrix frames(frame_count, sites.size());
    for (const Record& part : parts) {
        for (std::size_t i = 0; i < part[0].size(); ++i) frames.values()[i] += part[0][i].real();
    }
    return frames;
}

}  // namespace

StartErrors start_errors(Run& run, const Expansion& expansion, std::span<const Point> nodes, double time,
                         bool is_silent, double omega_max) {
    const Case& problem = run.problem;
    std::vector<Point> points(nodes.begin(), nodes.end());
    points.insert(points.end(), problem.probes.points.begin(), problem.probes.points.end());
    if (!problem.snapshot_times.empty()) {
        std::ranges::copy(checked_grid_points(problem.grid, *expansion.cluster), std::back_inserter(points));
    }
    const std::vector<Location> locations = locate_all(problem, points);
    const RealMatrix exact = is_silent ? RealMatrix(std::ssize(points), 2) : sample_data(problem, points);

    std::vector<Point> reached;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (expansion.reaches(points[i], locations[i])) reached.push_back(points[i]);
    }
    // Data without a rate give a field that is even in time, whatever the sum has missed.
    const Index frame_count = is_silent || problem.initial->rate ? 2 : 1;
    const RealMatrix frames =
        frames_at(run, expansion, Sites(*expansion.cluster, std::move(reached)), time, frame_count);

    StartErrors errors;
    Index row = 0;
    for (Index i = 0; i < std::ssize(points); ++i) {
        const bool is_reached = expansion.reaches(points[i], locations[i]);
        for (Index f = 0; f < frame_count && locations[i].material.kind != Material::Kind::solid; ++f) {
            const double error = std::abs((is_reached ? frames(f, row) : 0) - exact(i, f));
            if (f == 0 && i < std::ssize(nodes)) errors.at_nodes = std::max(errors.at_nodes, error);
            errors.overall = std::max(errors.overall, f == 0 ? error : error / omega_max);
        }
        if (is_reached) ++row;
    }
    return errors;
}

}  // namespace gemsem
