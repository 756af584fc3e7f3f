#include "field/patches.hpp"

#include "cluster/fast/multipole.hpp"
#include "gemsem/assert.hpp"
#include "model/body_index.hpp"

namespace gemsem {
namespace {

/// With fewer bodies or points than these, the direct sums are quicker.
constexpr Index fewest_patched_bodies = 60;
constexpr Index fewest_patched_points = 150;

/// A patch is halved while its points times its near bodies exceed the cost of one more patch, in such pairs.
constexpr Index most_pairs_for_single_waves = 500;
constexpr Index most_pairs_for_panels = 20000;
/// And while |k| times its radius exceeds this, for each point costs in proportion to the local order.
constexpr double most_patch_phase = 20;
/// A patch of one point still needs a radius for its scale: this share of the smallest body's.
constexpr double least_patch_radius = 1e-3;
/// Far above any order that a patch within `most_patch_phase` needs.
constexpr int most_patch_order = 200;

double patch_tolerance(const Cluster& cluster) {
    constexpr double loosest = 1e-4;  // so that every translation keeps a few orders
    return std::min(cluster.tolerance, cluster.damped ? loosest : product_tolerance(cluster));
}

/// A body's series does not give its field in its near zone, so that is its reach.
DiscTree near_zone_tree(const Cluster& cluster) {
    std::vector<Disc> discs;
    for (Index b = 0; b < cluster.size(); ++b) {
        const Shape& shape = cluster.shape_of(b);
        discs.push_back(
            {cluster.bodies[b].placement.centre, shape.radius, std::max(shape.radius, shape.near_zone.high)});
    }
    return DiscTree(discs);
}

}  // namespace

Patches::Patches(const Cluster& cluster, std::span<const Point> points, std::vector<Index> indices, PatchUse use)
    : cluster_(&cluster), indices_(std::move(indices)) {
    if (cluster.size() < fewest_patched_bodies || std::ssize(indices_) < fewest_patched_points) return;
    const std::vector<Disc> discs = divide(points, use);
    bodies_ = std::make_shared<DiscTree>(near_zone_tree(cluster));
    patches_ = std::make_shared<DiscTree>(discs);
    const Interactions pairs = pair_up(*bodies_, *patches_);
    near_patches_.resize(cluster.size());
    for (Index p = 0; p < std::ssize(discs); ++p) {
        const Index leaf = patches_->leaf_of(p);
        for (const Index source : pairs.near[leaf]) near_patches_[bodies_->items_of(source)[0]].push_back(p);
        // No far body is closer than its separation allows, whatever the gaps of the tree's nodes say.
        const double gap = std::max(pairs.target_gaps[leaf], discs[p].radius / separation_ratio);
        const int order = std::isfinite(gap) ? truncation_order(cluster.wavenumber, discs[p].radius, gap,
                                                                patch_tolerance(cluster), most_patch_order)
                                             : 0;
        series_.push_back({.kind = Series::Kind::local,
                           .centre = discs[p].centre,
                           .order = order,
                           .first = size_,
                           .radius = discs[p].radius,
                           .patch = p});
        size_ += 2 * order + 1;
    }
}

std::vector<Disc> Patches::divide(std::span<const Point> points, PatchUse use) {
    const Index most_pairs = use == PatchUse::panels ? most_pairs_for_panels : most_pairs_for_single_waves;
    const double least_radius =
        least_patch_radius * std::ranges::min_element(cluster_->shapes, {}, &Shape::radius)->radius;
    const BodyIndex index(cluster_->bodies);
    std::vector<Disc> discs;
    patch_starts_.push_back(0);
    for (std::vector<std::span<Index>> pending{indices_}; !pending.empty();) {
        const std::span<Index> part = pending.back();
        pending.pop_back();
        const Point centre = box_around(points, part).centre();
        double radius = least_radius;
        for (const Index i : part) radius = std::max(radius, length(points[i] - centre));
        const auto near_bodies = [&] { return std::ssize(index.within(centre, radius / separation_ratio)); };
        if (radius > least_radius &&
            (cluster_->wavenumber * radius > most_patch_phase || std::ssize(part) * near_bodies() > most_pairs)) {
            const Index half = bisect(points, part);
            pending.push_back(part.subspan(half));
            pending.push_back(part.first(half));
            continue;
        }
        discs.push_back({centre, radius, radius});
        patch_starts_.push_back(patch_starts_.back() + std::ssize(part));
    }
    return discs;
}

std::vector<Index> Patches::points_of(Index patch) const {
    return {indices_.begin() + patch_starts_[patch], indices_.begin() + patch_starts_[patch + 1]};
}

std::vector<Index> Patches::points_near(Index body) const {
    if (series_.empty()) return indices_;
    std::vector<Index> near;
    for (const Index p : near_patches_[body]) {
        near.insert(near.end(), indices_.begin() + patch_starts_[p], indices_.begin() + patch_starts_[p + 1]);
    }
    std::ranges::sort(near);
    return near;
}

std::vector<Complex> Patches::translate(Complex k, std::span<const Complex> outgoing, Direction direction) const {
    std::vector<WaveScale> shape_scales;
    shape_scales.reserve(cluster_->shapes.size());
    for (const Shape& shape : cluster_->shapes) shape_scales.emplace_back(k * shape.radius, shape.order);
    std::vector<WaveScale> patch_scales;
    patch_scales.reserve(series_.size());
    for (const Series& local : series_) patch_scales.emplace_back(local.scale_argument(k), local.order);
    const MultipoleItems bodies{*bodies_,
                                [&](Index b) -> const WaveScale& { return shape_scales[cluster_->members[b].shape]; }};
    const MultipoleItems patches{*patches_, [&](Index p) -> const WaveScale& { return patch_scales[p]; }};
    const bool is_outward = direction == Direction::to_patches;
    std::vector<Complex> arriving(is_outward ? size_ : cluster_->orders);
    // The damped path magnifies an error that jumps from one frequency to the next. With the same orders at all of
    // them the error is itself a causal field, which is not magnified.
    const Complex top = cluster_->damped ? Complex(cluster_->wavenumber, std::max(k.imag(), 0.0)) : k;
    MultipoleSum(k, is_outward ? bodies : patches, is_outward ? patches : bodies, {top, patch_tolerance(*cluster_)})
        .apply(outgoing, arriving);
    return arriving;
}

std::vector<Complex> Patches::local_coefficients(const Wave& wave) const {
    if (series_.empty()) return {};
    GEMSEM_ASSERT(std::ssize(wave.outgoing) == cluster_->orders);
    return translate(wave.k, wave.outgoing, Direction::to_patches);
}

// By reciprocity, the transposed translation is the one in the other direction, with the orders n and -n exchanged.
void Patches::add_transposed(Complex k, std::vector<Complex> on_local, std::span<Complex> on_outgoing) const {
    GEMSEM_ASSERT(std::ssize(on_local) == size_);
    if (series_.empty()) return;
    for (const Series& local : series_)
        std::ranges::reverse(std::span(on_local).subspan(local.first, 2 * local.order + 1));
    std::vector<Complex> values = translate(k, on_local, Direction::to_bodies);
    reverse_orders(*cluster_, as_column(values));
    add_to(as_column(values), as_column(on_outgoing));
}

}  // namespace gemsem
