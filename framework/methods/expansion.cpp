#include "methods/expansion.hpp"

#include <limits>

#include "field/synthesis.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// One method's frames on the grid.
class Frames {
public:
    Frames(const Expansion& expansion, const Grid& grid)
        : expansion_(expansion), sites_(*expansion.cluster, grid_points(grid)), synthesis_(sites_, expansion.waves) {}

    Index batch() const { return synthesis_.batch(); }
    ConstRealView at(std::span<const double> times) {
        return synthesis_.frames(time_weights(expansion_, times).weights);
    }

private:
    const Expansion& expansion_;
    Sites sites_;
    Synthesis synthesis_;
};

}  // namespace

TimeWeights time_weights(const Expansion& expansion, std::span<const double> times) {
    const ComplexMatrix zeros(std::ssize(expansion.waves), std::ssize(times));
    TimeWeights result{zeros, zeros};
    parallel_for(std::ssize(times),
                 [&](Index j) { expansion.weights(times[j], result.weights.column(j), result.rates.column(j)); });
    return result;
}

Traces probe_traces(const Case& problem, const Expansion& expansion) {
    const std::vector<Point>& points = problem.probes.points;
    const std::vector<double>& times = problem.probes.times;
    const Sites sites(*expansion.cluster, points);
    const RealMatrix zeros(std::ssize(points), std::ssize(times));
    Traces traces{zeros, zeros};
    parallel_pieces(std::ssize(times), 32, [&](Index first, Index count) {
        const TimeWeights weights = time_weights(expansion, std::span(times).subspan(first, count));
        const ComplexMatrix potential = product(expansion.at_probes, weights.weights);
        const ComplexMatrix rate = product(expansion.at_probes, weights.rates);
        for (Index i = 0; i < sites.size(); ++i) {
            const double presence = sites.is_solid(i) ? std::numeric_limits<double>::quiet_NaN() : 1;
            const double density = problem.medium.density * sites.material(i).density;
            for (Index j = 0; j < count; ++j) {
                traces.potential(i, first + j) = presence * potential(i, j).real();
                traces.pressure(i, first + j) = -presence * density * rate(i, j).real();
            }
        }
    });
    return traces;
}

void take_snapshots(Run& run, const Expansion* gem, const Expansion* sem) {
    const std::span<const double> times = run.problem.snapshot_times;
    if (run.sink() == nullptr || times.empty()) return;
    std::vector<std::pair<Method, std::unique_ptr<Frames>>> methods;
    if (gem != nullptr) methods.emplace_back(Method::gem, std::make_unique<Frames>(*gem, run.problem.grid));
    if (sem != nullptr) methods.emplace_back(Method::sem, std::make_unique<Frames>(*sem, run.problem.grid));
    Index batch = std::ssize(times);
    for (const auto& [method, frames] : methods) batch = std::min(batch, frames->batch());

    for (Index first = 0; first < std::ssize(times); first += batch) {
        run.report("snapshots", static_cast<double>(first) / static_cast<double>(times.size()));
        std::vector<ConstRealView> values;
        for (const auto& [method, frames] : methods) {
            const ConstRealView some =
                values.emplace_back(frames->at(times.subspan(first).first(std::min(batch, std::ssize(times) - first))));
            for (Index j = 0; j < some.columns; ++j) run.sink()->snapshot(method, first + j, some.column(j));
        }
        if (values.size() < 2) continue;
        for (const double difference : largest_differences(values[0], values[1])) {
            run.results.snapshot_difference.push_back(difference);
        }
    }
}

std::vector<double> largest_differences(ConstRealView a, ConstRealView b) {
    std::vector<double> largest(a.columns);
    for (Index j = 0; j < a.columns; ++j) {
        for (Index i = 0; i < a.rows; ++i) largest[j] = std::max(largest[j], std::abs(a(i, j) - b(i, j)));
    }
    return largest;
}

}  // namespace gemsem
