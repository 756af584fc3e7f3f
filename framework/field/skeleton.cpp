#include "field/skeleton.hpp"

#include <limits>

#include "support/parallel.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

/// A sample starts with this many points and doubles, as long as it is at most a quarter of them all.
constexpr Index first_sample_size = 8;
constexpr Index points_per_sampled = 4;
/// A sample is drawn from this many times its size, at even steps through the points.
constexpr Index pool_factor = 100;
/// A skeleton is checked at this many other wavenumbers. With no more candidates, there is nothing to gain.
constexpr Index check_wavenumbers = 6;

/// In units of the tolerance: the error that the sample may leave when picking, and later at any one wavenumber; and
/// the error that the check allows. The margins are for the points outside the sample.
constexpr double picking_share = 1.0 / 30;
constexpr double fitting_share = 1.0 / 3;
constexpr double checking_share = 2;
/// Below this, the sketches differ by rounding only.
constexpr double least_skeleton_tolerance = 1e-12;

/// Up to `count` of the points, each as far as can be from those before it.
std::vector<Point> spread_points(std::span<const Point> points, Index count) {
    const std::vector<Point> pool = thinned(points, pool_factor * count + 2);
    std::vector<double> gaps(pool.size(), std::numeric_limits<double>::infinity());
    std::vector<Point> chosen;
    while (std::ssize(chosen) < std::min(count, std::ssize(pool))) {
        const Point next = chosen.emplace_back(pool[std::ranges::max_element(gaps) - gaps.begin()]);
        for (std::size_t i = 0; i < pool.size(); ++i) gaps[i] = std::min(gaps[i], dot(pool[i] - next, pool[i] - next));
    }
    return chosen;
}

/// Half are spread out, to find the extremes. The others lie at ever smaller distances from the enclosing circle, where
/// high orders are strongest.
std::vector<Point> sample_of(std::span<const Point> points, double radius, Index count) {
    std::vector<Point> sample = spread_points(points, count / 2);
    std::vector<Point> sorted = thinned(points, pool_factor * count);
    std::ranges::sort(sorted, {}, [&](Point point) { return std::abs(length(point) - radius); });
    for (Index j = 0; j < count / 2; ++j) {
        sample.push_back(sorted[static_cast<Index>(std::pow((2.0 * j + 0.5) / count, 2) * std::ssize(sorted))]);
    }
    return sample;
}

}  // namespace

Skeleton::Skeleton(const Shape& shape, std::span<const Point> points, std::span<const Complex> candidates,
                   double tolerance)
    : shape_(shape), tolerance_(std::max(tolerance, least_skeleton_tolerance)) {
    for (Index count = first_sample_size;
         points_per_sampled * count <= std::ssize(points) && std::ssize(candidates) > check_wavenumbers; count *= 2) {
        sample_ = sample_of(points, shape.radius, count);
        pick(candidates);
        if (holds_at(thinned(points.subspan(1, points.size() - 2), 2 * count + 1), candidates)) return;
    }
    sample_.clear();
    wavenumbers_.clear();
}

ComplexMatrix Skeleton::sketches(std::span<const Complex> wavenumbers, std::span<const Point> points) const {
    ComplexMatrix result(std::ssize(points) * shape_.unknowns, std::ssize(wavenumbers));
    // So scaled, a sketch's length is the root mean square over the points.
    const double scale = 1 / std::sqrt(static_cast<double>(points.size()));
    parallel_for(result.columns(), [&](Index j) {
        std::ranges::transform(near_matrix(shape_, wavenumbers[j], points).values(), result.column(j).begin(),
                               [&](Complex value) { return scale * value; });
    });
    return result;
}

void Skeleton::pick(std::span<const Complex> candidates) {
    picked_ = pivoted_qr(sketches(candidates, sample_), picking_share * tolerance_, std::ssize(candidates));
    wavenumbers_.clear();
    for (const Index j : picked_.columns) wavenumbers_.push_back(candidates[j]);
}

bool Skeleton::holds_at(std::span<const Point> points, std::span<const Complex> candidates) const {
    std::vector<Complex> others;
    std::ranges::copy_if(candidates, std::back_inserter(others),
                         [&](Complex k) { return std::ranges::find(wavenumbers_, k) == wavenumbers_.end(); });
    others = thinned<Complex>(others, check_wavenumbers);
    const ComplexMatrix skeleton = sketches(wavenumbers_, points);
    ComplexMatrix errors = sketches(others, points);
    for (Index j = 0; j < errors.columns(); ++j) {
        const ComplexView error = errors.view().middle_columns(j, 1);
        const auto combination = factors(others[j]);
        if (!combination) continue;
        negate(error);
        kernels::add_product(skeleton, as_column(*combination), error);
        if (frobenius_norm(error) > checking_share * tolerance_) return false;
    }
    return true;
}

std::optional<std::vector<Complex>> Skeleton::factors(Complex k) const {
    if (sample_.empty()) return std::nullopt;
    ComplexMatrix sketch = sketches({&k, 1}, sample_);
    ComplexMatrix along = remove_span<Complex>(picked_.q, sketch);
    if (frobenius_norm(sketch) > fitting_share * tolerance_) return std::nullopt;
    picked_.to_factors(along);
    return std::vector<Complex>(along.values().begin(), along.values().end());
}

}  // namespace gemsem
