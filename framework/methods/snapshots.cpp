#include "methods/snapshots.hpp"

#include <list>
#include <map>

#include "field/key_frames.hpp"
#include "field/synthesis.hpp"
#include "methods/data/data_samples.hpp"
#include "model/absorption.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// A batch of times shares its key frames. More would save few of those, and make them costly to find.
constexpr Index most_times_in_batch = 256;
/// A batch goes to the sink in parts of this many values.
constexpr Index most_values_in_part = Index{1} << 21;
constexpr Index grid_points_per_task = 512;

enum class Snapshot { potential, pressure };

/// One expansion at some points of the grid, whose densities depend on the frequency in the same way.
struct GridTerm {
    const Expansion& term;
    std::vector<Index> indices;
    std::vector<Complex> dispersion;  ///< the density for each wave; empty where it is constant
    Sites sites;
    Synthesis synthesis;

    // Of the present batch, whose frames are the potentials, and then their rates in units of `rate_unit`.
    KeyFrames key_frames;
    double rate_unit = 1;

    GridTerm(const Expansion& expansion, std::vector<Index> chosen, std::vector<Point> points)
        : term(expansion),
          indices(std::move(chosen)),
          sites(*expansion.cluster, std::move(points)),
          synthesis(sites, expansion.waves) {}

    void choose_key_frames(std::span<const double> times, bool with_rates, Index most_parts) {
        TimeWeights in_time = time_weights(*term.time_dependence, std::ssize(term.waves), times);
        const Index count = std::ssize(times);
        for (Index l = 0; l < std::ssize(dispersion); ++l) {
            for (Index j = 0; j < count; ++j) in_time.rates(l, j) *= dispersion[l];
        }
        const double ratio = largest_entry(in_time.rates) / largest_entry(in_time.weights);
        rate_unit = std::isnormal(ratio) ? ratio : 1;
        for (Complex& rate : in_time.rates.values()) rate /= rate_unit;
        ComplexMatrix weights(std::ssize(term.waves), with_rates ? 2 * count : count);
        copy(in_time.weights.view(), weights.view().middle_columns(0, count));
        if (with_rates) copy(in_time.rates.view(), weights.view().middle_columns(count, count));
        key_frames = KeyFrames(sites, term.waves, std::move(weights), most_parts);
    }
};

/// One method's frames on the grid, a batch of times after another.
class Frames {
public:
    Frames(const Case& problem, const Solution& solution, bool with_pressure)
        : problem_(problem),
          with_pressure_(with_pressure),
          points_(grid_points(problem.grid)),
          locations_(locate_all(problem, points_)) {
        for (const Expansion& term : solution.terms()) add_terms(term);
        for (Index i = 0; i < std::ssize(points_); ++i) {
            if (locations_[i].material.kind == Material::Kind::solid) solid_.push_back(i);
        }
    }

    /// Whether the key frames of these times fit in memory. One time always does.
    bool plan_batch(std::span<const double> times) {
        batch_size_ = std::ssize(times);
        Index most = 0;
        for (const GridTerm& term : terms_) most = std::max(most, term.synthesis.batch());
        return std::ranges::all_of(terms_, [&](GridTerm& term) {
            term.choose_key_frames(times, with_pressure_, most);
            return term.key_frames.count() <= most;
        });
    }

    void sum_batch() {
        for (GridTerm& term : terms_) term.key_frames.sum(term.synthesis);
    }

    /// At some of the batch's times. The next call overwrites them.
    ConstRealView at(Index first, Index count, Snapshot quantity) {
        frames_.reset(std::ssize(points_), count);
        for (const GridTerm& term : terms_) add(term, first, quantity);
        for (Index j = 0; j < count; ++j) {
            for (const Index i : solid_) frames_(i, j) = std::numeric_limits<double>::quiet_NaN();
        }
        return frames_;
    }

private:
    /// Lossy fluids are told apart by their density at one wavenumber. All other points go together.
    void add_terms(const Expansion& term) {
        std::map<std::pair<double, double>, std::vector<Index>> by_density;
        for (Index i = 0; i < std::ssize(points_) && !term.waves.empty(); ++i) {
            if (!term.reaches(points_[i], locations_[i])) continue;
            const bool is_dispersive = with_pressure_ && has_dispersive_density(problem_, locations_[i]);
            const Complex density = is_dispersive ? density_at(i, term.waves.front().k) : 0;
            by_density[{density.real(), density.imag()}].push_back(i);
        }
        for (auto& [density, indices] : by_density) {
            std::vector<Point> points;
            for (const Index i : indices) points.push_back(points_[i]);
            GridTerm& added = terms_.emplace_back(term, std::move(indices), std::move(points));
            if (density == std::pair(0.0, 0.0)) continue;
            for (const Wave& wave : term.waves) added.dispersion.push_back(density_at(added.indices.front(), wave.k));
        }
    }

    Complex density_at(Index i, Complex k) const {
        return fluid_at(problem_.bodies, locations_[i], points_[i], k).density;
    }

    /// What turns the term's frames into the pressure at its point p.
    double pressure_factor(const GridTerm& term, Index p) const {
        const double density = term.dispersion.empty() ? locations_[term.indices[p]].material.density : 1;
        return -problem_.medium.density * density * term.rate_unit;
    }

    void add(const GridTerm& term, Index first_time, Snapshot quantity) {
        const bool is_pressure = quantity == Snapshot::pressure;
        const Index first_frame = is_pressure ? batch_size_ + first_time : first_time;
        parallel_pieces(term.sites.size(), grid_points_per_task, [&](Index first, Index count) {
            std::vector<double> factors(count, 1);
            for (Index p = 0; p < count && is_pressure; ++p) factors[p] = pressure_factor(term, first + p);
            thread_local RealMatrix work;
            const ConstRealView values = term.key_frames.frames(first_frame, frames_.columns(), first, count, work);
            for (Index j = 0; j < values.rows; ++j) {
                for (Index p = 0; p < count; ++p) frames_(term.indices[first + p], j) += factors[p] * values(j, p);
            }
        });
    }

    const Case& problem_;
    bool with_pressure_;
    std::vector<Point> points_;
    std::vector<Location> locations_;
    std::vector<Index> solid_;
    std::list<GridTerm> terms_;  ///< a term refers to its own members, so it must not move
    Index batch_size_ = 0;
    RealMatrix frames_;
};

using FramesByMethod = std::map<Method, Frames>;

/// Sends some frames of the batch, which starts at the snapshot `start`.
void send_frames(Run& run, FramesByMethod& methods, Index start, Index first, Index count) {
    FieldSink& sink = *run.sink();
    std::vector<ConstRealView> potentials;
    for (auto& [method, frames] : methods) {
        const ConstRealView values = potentials.emplace_back(frames.at(first, count, Snapshot::potential));
        for (Index j = 0; j < count; ++j) sink.snapshot(method, start + first + j, values.column(j));
    }
    if (potentials.size() == 2) {
        std::ranges::copy(largest_differences(potentials[0], potentials[1]),
                          std::back_inserter(run.results.snapshot_difference));
    }
    if (!sink.wants_pressure()) return;
    for (auto& [method, frames] : methods) {
        const ConstRealView values = frames.at(first, count, Snapshot::pressure);
        for (Index j = 0; j < count; ++j) sink.pressure_snapshot(method, start + first + j, values.column(j));
    }
}

}  // namespace

void take_snapshots(Run& run, const Solution* gem, const Solution* sem) {
    const std::span<const double> times = run.problem.snapshot_times;
    if (run.sink() == nullptr || times.empty()) return;
    const bool with_pressure = run.sink()->wants_pressure();
    FramesByMethod methods;
    if (gem != nullptr) methods.try_emplace(Method::gem, run.problem, *gem, with_pressure);
    if (sem != nullptr) methods.try_emplace(Method::sem, run.problem, *sem, with_pressure);
    const Index points = std::ssize(run.problem.grid.x) * std::ssize(run.problem.grid.y);
    const Index part = std::max<Index>(most_values_in_part / points, 1);

    Index batch = most_times_in_batch;
    for (Index start = 0; start < std::ssize(times); start += batch) {
        run.report("snapshots", static_cast<double>(start) / static_cast<double>(times.size()));
        batch = std::min(batch, std::ssize(times) - start);
        const auto fits = [&](auto& entry) { return entry.second.plan_batch(times.subspan(start, batch)); };
        while (!std::ranges::all_of(methods, fits)) batch = (batch + 1) / 2;
        for (auto& [method, frames] : methods) frames.sum_batch();
        for (Index first = 0; first < batch; first += part) {
            send_frames(run, methods, start, first, std::min(part, batch - first));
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
