#include "methods/snapshots.hpp"

#include <list>
#include <map>

#include "field/synthesis.hpp"
#include "methods/data/data_samples.hpp"
#include "model/absorption.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

enum class Snapshot { potential, pressure };

/// One expansion at some points of the grid, whose densities depend on the frequency in the same way.
struct Patch {
    const Expansion& term;
    std::vector<Index> indices;
    std::vector<Complex> dispersion;  ///< the density for each wave; empty where it is constant
    Sites sites;
    Synthesis synthesis;

    Patch(const Expansion& expansion, std::vector<Index> chosen, std::vector<Point> points)
        : term(expansion),
          indices(std::move(chosen)),
          sites(*expansion.cluster, std::move(points)),
          synthesis(sites, expansion.waves) {}
};

/// One method's frames on the grid.
class Frames {
public:
    Frames(const Case& problem, const Solution& solution, bool with_pressure)
        : problem_(problem), points_(grid_points(problem.grid)), locations_(locate_all(problem, points_)) {
        for (const Expansion& term : solution.terms()) add_patches(term, with_pressure);
    }

    Index batch() const {
        constexpr Index most_values = Index{1} << 24;  // as many as any Synthesis asks for
        Index batch = std::max<Index>(most_values / std::ssize(points_), 2);
        for (const Patch& patch : patches_) batch = std::min(batch, patch.synthesis.batch());
        return batch;
    }

    /// The next call overwrites them.
    ConstRealView at(std::span<const double> times, Snapshot quantity) {
        frames_.reset(std::ssize(points_), std::ssize(times));
        for (Patch& patch : patches_) add(patch, times, quantity);
        parallel_for(frames_.columns(), [&](Index j) {
            for (Index i = 0; i < frames_.rows(); ++i) {
                if (locations_[i].material.kind != Material::Kind::solid) continue;
                frames_(i, j) = std::numeric_limits<double>::quiet_NaN();
            }
        });
        return frames_;
    }

private:
    /// Lossy fluids are told apart by their density at one wavenumber. All other points go together.
    void add_patches(const Expansion& term, bool with_pressure) {
        std::map<std::pair<double, double>, std::vector<Index>> by_density;
        for (Index i = 0; i < std::ssize(points_) && !term.waves.empty(); ++i) {
            if (!term.reaches(points_[i], locations_[i])) continue;
            const bool is_dispersive = with_pressure && has_dispersive_density(problem_, locations_[i]);
            const Complex density = is_dispersive ? density_at(i, term.waves.front().k) : 0;
            by_density[{density.real(), density.imag()}].push_back(i);
        }
        for (auto& [density, indices] : by_density) {
            std::vector<Point> points;
            for (const Index i : indices) points.push_back(points_[i]);
            Patch& patch = patches_.emplace_back(term, std::move(indices), std::move(points));
            if (density == std::pair(0.0, 0.0)) continue;
            for (const Wave& wave : term.waves) patch.dispersion.push_back(density_at(patch.indices.front(), wave.k));
        }
    }

    Complex density_at(Index i, Complex k) const {
        return fluid_at(problem_.bodies, locations_[i], points_[i], k).density;
    }

    void add(Patch& patch, std::span<const double> times, Snapshot quantity) {
        TimeWeights in_time = time_weights(*patch.term.time_dependence, std::ssize(patch.term.waves), times);
        for (Index l = 0; l < std::ssize(patch.dispersion); ++l) {
            for (Index j = 0; j < in_time.rates.columns(); ++j) in_time.rates(l, j) *= patch.dispersion[l];
        }
        const bool is_pressure = quantity == Snapshot::pressure;
        const ConstRealView values = patch.synthesis.frames(is_pressure ? in_time.rates : in_time.weights);
        parallel_for(values.columns, [&](Index j) {
            for (Index p = 0; p < values.rows; ++p) {
                const Index i = patch.indices[p];
                const double density = patch.dispersion.empty() ? locations_[i].material.density : 1;
                frames_(i, j) += (is_pressure ? -problem_.medium.density * density : 1) * values(p, j);
            }
        });
    }

    const Case& problem_;
    std::vector<Point> points_;
    std::vector<Location> locations_;
    std::list<Patch> patches_;  ///< a patch refers to its own members, so it must not move
    RealMatrix frames_;
};

}  // namespace

void take_snapshots(Run& run, const Solution* gem, const Solution* sem) {
    const std::span<const double> times = run.problem.snapshot_times;
    FieldSink* sink = run.sink();
    if (sink == nullptr || times.empty()) return;
    const bool with_pressure = sink->wants_pressure();
    std::map<Method, Frames> methods;
    if (gem != nullptr) methods.try_emplace(Method::gem, run.problem, *gem, with_pressure);
    if (sem != nullptr) methods.try_emplace(Method::sem, run.problem, *sem, with_pressure);
    Index batch = std::ssize(times);
    for (const auto& [method, frames] : methods) batch = std::min(batch, frames.batch());

    for (Index first = 0; first < std::ssize(times); first += batch) {
        run.report("snapshots", static_cast<double>(first) / static_cast<double>(times.size()));
        const std::span<const double> some = times.subspan(first, std::min(batch, std::ssize(times) - first));
        std::vector<ConstRealView> potentials;
        for (auto& [method, frames] : methods) {
            const ConstRealView values = potentials.emplace_back(frames.at(some, Snapshot::potential));
            for (Index j = 0; j < values.columns; ++j) sink->snapshot(method, first + j, values.column(j));
        }
        if (potentials.size() == 2) {
            std::ranges::copy(largest_differences(potentials[0], potentials[1]),
                              std::back_inserter(run.results.snapshot_difference));
        }
        if (!with_pressure) continue;
        for (auto& [method, frames] : methods) {
            const ConstRealView values = frames.at(some, Snapshot::pressure);
            for (Index j = 0; j < values.columns; ++j) sink->pressure_snapshot(method, first + j, values.column(j));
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
