#include "field/synthesis.hpp"

#include <limits>

#include "field/series_sum.hpp"
#include "field/skeleton.hpp"
#include "gemsem/assert.hpp"
#include "support/parallel.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// Bounds on a batch of frames. Beyond them the products gain no speed.
constexpr Index most_frame_values = Index{1} << 23;
constexpr Index most_frames = 512;

/// The wavenumbers that a skeleton is picked from. Those on the real axis must follow exp(ikr) across the body; a
/// remainder is nearly static and needs few.
constexpr Index complex_candidates = 200;
constexpr Index remainder_candidates = 40;
constexpr Index fewest_real_candidates = 100;
constexpr double candidates_per_radian = 5;

constexpr Index near_points_per_task = 128;
constexpr Index cleared_points_per_task = 2048;

/// For an outgoing series: the most that each order n >= 0 has in any wave, relative to that wave's largest order.
std::vector<double> coefficient_envelope(const Series& series, std::span<const Wave> waves) {
    if (series.kind != Series::Kind::outgoing) return {};
    std::vector<double> envelope(series.order + 1);
    const auto size_of = [](Complex value) { return std::abs(value.real()) + std::abs(value.imag()); };
    for (const Wave& wave : waves) {
        const std::span<const Complex> coefficients = series.coefficients(wave, {});
        const double largest = size_of(std::ranges::max(coefficients, {}, size_of));
        for (int n = -series.order; n <= series.order && largest > 0; ++n) {
            envelope[std::abs(n)] = std::max(envelope[std::abs(n)], size_of(coefficients[series.order + n]) / largest);
        }
    }
    return envelope;
}

bool is_zero(std::span<const Complex> values) {
    return std::ranges::all_of(values, [](Complex value) { return value == 0.0; });
}

/// c += a b, without the columns of a that are zero. Few of a body's unknowns enter the remainder of its series.
void add_sparse_product(ConstComplexView a, ConstComplexView b, ComplexView c) {
    for (Index first = 0, end = 0; first < a.columns; first = end + 1) {
        for (end = first; end < a.columns && !is_zero(a.column(end));) ++end;
        if (end > first)
            kernels::add_product(a.middle_columns(first, end - first), b.middle_rows(first, end - first), c);
    }
}

}  // namespace

Synthesis::Synthesis(const Sites& sites, std::span<const Wave> waves)
    : sites_(sites), waves_(waves), patches_(sites.make_patches(PatchUse::panels)), local_(waves.size()) {
    int incident_order = -1;
    bool with_source = false;
    for (const Wave& wave : waves) {
        if (!wave.incident.empty()) {
            incident_order = std::max(incident_order, static_cast<int>(wave.incident.size() / 2));
        }
        with_source = with_source || !wave.sources.empty();
        wavenumber_ = std::max(wavenumber_, std::abs(wave.k));
    }
    if (waves.empty()) return;
    series_ = list_series(sites.cluster(), incident_order, with_source, patches_.series());
    parallel_for(std::ssize(waves), [&](Index l) { local_[l] = patches_.local_coefficients(waves[l]); });
    for (NearPoints& points : sites.near_points(Remainders::with, patches_))
        near_.push_back(compress(std::move(points)));
}

Index Synthesis::batch() const {
    // Each batch tabulates every series anew, so a large array's are worth more memory.
    const Index most_values = patches_.series().empty() ? most_frame_values : 4 * most_frame_values;
    const Index fitting = most_values / std::max({sites_.size(), 4 * std::ssize(waves_), Index{1}});
    return std::clamp<Index>(fitting, 2, most_frames) / 2 * 2;
}

Synthesis::NearSum Synthesis::compress(NearPoints points) const {
    const Shape& shape = sites_.cluster().shape_of(points.body);
    std::vector<Complex> real;
    std::vector<Complex> candidates;
    for (const Wave& wave : waves_) (wave.k.imag() == 0 ? real : candidates).push_back(wave.k);
    candidates = thinned<Complex>(candidates, complex_candidates);
    const double radians = wavenumber_ * shape.radius * sites_.cluster().largest_index();
    const Index real_count = shape.bessel != nullptr
                                 ? remainder_candidates
                                 : fewest_real_candidates + static_cast<Index>(candidates_per_radian * radians);
    for (const Complex k : thinned<Complex>(real, real_count)) candidates.push_back(k);
    const Skeleton skeleton(shape, points.local, candidates, sites_.cluster().tolerance);
    std::vector<std::optional<std::vector<Complex>>> shares(waves_.size());
    parallel_for(std::ssize(waves_), [&](Index l) { shares[l] = skeleton.factors(waves_[l].k); });

    NearSum near{std::move(points), {skeleton.wavenumbers().begin(), skeleton.wavenumbers().end()}, {}};
    near.factors.resize(near.wavenumbers.size());
    for (Index l = 0; l < std::ssize(waves_); ++l) {
        if (const auto& found = shares[l]) {
            for (std::size_t q = 0; q < found->size(); ++q) near.factors[q].emplace_back(l, (*found)[q]);
        } else {
            near.wavenumbers.push_back(waves_[l].k);
            near.factors.push_back({{l, 1.0}});
        }
    }
    return near;
}

void Synthesis::add_near(const NearSum& near, ConstComplexView weights, RealView frames) const {
    const Cluster& cluster = sites_.cluster();
    const Shape& shape = cluster.shape_of(near.points.body);
    constexpr Index group = 32;  // wavenumbers at a time, which bounds the memory
    for (Index start = 0; start < std::ssize(near.wavenumbers); start += group) {
        std::vector<ComplexMatrix> unknowns(std::min(group, std::ssize(near.wavenumbers) - start));
        parallel_for(std::ssize(unknowns), [&](Index q) {
            const auto& factors = near.factors[start + q];
            ComplexMatrix own(shape.unknowns, std::ssize(factors));
            ComplexMatrix shares(own.columns(), weights.columns);
            for (Index j = 0; j < own.columns(); ++j) {
                const auto [l, share] = factors[j];
                copy(cluster.unknowns_of(near.points.body, as_column(waves_[l].unknowns)),
                     own.view().middle_columns(j, 1));
                for (Index f = 0; f < weights.columns; ++f) shares(j, f) = share * weights(l, f);
            }
            unknowns[q] = product(own, shares);
        });
        parallel_pieces(std::ssize(near.points.local), near_points_per_task, [&](Index first, Index count) {
            ComplexMatrix sum(count, weights.columns);
            for (Index q = 0; q < std::ssize(unknowns); ++q) {
                const std::span<const Point> local = std::span(near.points.local).subspan(first, count);
                if (is_zero(unknowns[q].values())) continue;  // its waves are in another batch
                add_sparse_product(near_matrix(shape, near.wavenumbers[start + q], local), unknowns[q], sum);
            }
            for (Index f = 0; f < sum.columns(); ++f) {
                for (Index i = 0; i < count; ++i) frames(f, near.points.indices[first + i]) += sum(i, f).real();
            }
        });
    }
}

// The first touch of fresh memory is slow, so it is kept between batches, and all threads share in clearing it.
RealView Synthesis::blank_frames(Index count) {
    if (count > frame_capacity_) {
        frames_ = std::make_unique_for_overwrite<double[]>(sites_.size() * count);
        frame_capacity_ = count;
    }
    const RealView blank{frames_.get(), count, sites_.size(), count};
    parallel_pieces(sites_.size(), cleared_points_per_task, [&](Index first, Index points) {
        for (Index i = first; i < first + points; ++i) {
            std::ranges::fill(blank.column(i), sites_.is_solid(i) ? std::numeric_limits<double>::quiet_NaN() : 0.0);
        }
    });
    return blank;
}

// A series for each thread is laid out at a time: all at once would take memory for every body and point.
void Synthesis::for_each_series(const SeriesTask& task) const {
    for (Index first = 0; first < std::ssize(series_); first += thread_count()) {
        std::vector<std::vector<Panel>> panels(std::min<Index>(thread_count(), std::ssize(series_) - first));
        parallel_for(std::ssize(panels), [&](Index s) {
            const Series& series = series_[first + s];
            panels[s] = make_panels(sites_.reached_by(series, patches_), series, wavenumber_,
                                    sites_.cluster().tolerance, coefficient_envelope(series, waves_));
        });
        for (Index s = 0; s < std::ssize(panels); ++s) task(series_[first + s], std::move(panels[s]));
    }
}

ConstRealView Synthesis::frames(ConstComplexView weights) & {
    GEMSEM_ASSERT(weights.rows == std::ssize(waves_));
    const RealView result = blank_frames(weights.columns);
    for_each_series([&](const Series& series, std::vector<Panel> panels) {
        add_series_sum(series, std::move(panels), {waves_, local_, sites_.cluster().tolerance}, weights, result);
    });
    for (const NearSum& near : near_) add_near(near, weights, result);
    return result;
}

ConstRealView Synthesis::parts() & {
    const Index count = std::ssize(waves_);
    const RealView result = blank_frames(2 * count);
    for_each_series([&](const Series& series, std::vector<Panel> panels) {
        add_series_parts(series, std::move(panels), {waves_, local_, sites_.cluster().tolerance}, result);
    });
    for (const NearSum& near : near_) add_near(near, weights_of_parts(count, 0, count), result);
    return result;
}

ComplexMatrix weights_of_parts(Index waves, Index first, Index count) {
    ComplexMatrix weights(waves, 2 * count);
    for (Index j = 0; j < count; ++j) {
        weights(first + j, 2 * j) = 1;
        weights(first + j, 2 * j + 1) = -imaginary_unit;
    }
    return weights;
}

}  // namespace gemsem
