#include "cluster/fast/wave_groups.hpp"

#include <numeric>

#include "cluster/fast/interpolative.hpp"
#include "cluster/preconditioner.hpp"
#include "model/body_index.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// A group with no more waves is not divided: its skeleton would be nearly all of them.
constexpr Index most_leaf_waves = 160;
/// Up to this many waves, one factorisation of all is cheaper than any skeleton.
constexpr Index most_undivided_waves = 500;
/// The proxy rectangle stands this share of a group's longer side away from it.
constexpr double proxy_margin = 0.12;
/// Proxy points are at most this many radians of the wave apart: three to a wavelength.
constexpr double proxy_phase = 2;
/// A group's matrices, at their peak, fill about a square of this many times its waves.
constexpr Index work_size_factor = 3;

/// Points along the edges of a rectangle.
std::vector<Point> edge_points(const Rectangle& box, double spacing) {
    const std::array<Point, 4> corners{
        {{box.x.low, box.y.low}, {box.x.high, box.y.low}, {box.x.high, box.y.high}, {box.x.low, box.y.high}}};
    std::vector<Point> points;
    for (std::size_t c = 0; c < corners.size(); ++c) {
        const Point edge = corners[(c + 1) % corners.size()] - corners[c];
        const auto count = static_cast<Index>(std::ceil(length(edge) / spacing));
        for (Index i = 0; i < count; ++i) points.push_back(corners[c] + static_cast<double>(i) / count * edge);
    }
    return points;
}

/// Works out the groups, level by level from the leaves.
class Skeletoniser {
public:
    Skeletoniser(const System& system, const ScatteringMatrices& scattering, const DiscTree& tree, double tolerance)
        : system_(system),
          cluster_(system.cluster()),
          scattering_(scattering),
          tree_(tree),
          tolerance_(tolerance),
          entries_(system),
          index_(cluster_.bodies),
          places_(cluster_.size()),
          active_(cluster_.size()),
          groups_(tree.size()) {
        for (const PlacedBody& placed : cluster_.bodies) centres_.push_back(placed.placement.centre);
        for (Index place = 0; place < cluster_.size(); ++place) places_[tree.items_of(0)[place]] = place;
    }

    std::vector<WaveGroup> run(std::span<const int> orders) {
        list_waves(orders);
        choose_groups();
        for (Index level = tree_.levels() - 1; level >= 0; --level) {
            std::vector<Index> nodes;
            for (Index node = tree_.level_start(level); node < tree_.level_start(level + 1); ++node) {
                if (!groups_[node].is_used) continue;
                nodes.push_back(node);
                gather_parts(node);
                if (!fits_in_memory(work_size_factor * std::ssize(groups_[node].waves))) return {};
            }
            parallel_for(std::ssize(nodes), [&](Index i) { reduce(nodes[i]); });
            for (const Index node : nodes) retire_waves(node);
        }
        return std::move(groups_);
    }

private:
    void list_waves(std::span<const int> orders) {
        for (Index b = 0; b < cluster_.size(); ++b) {
            for (int n = -orders[b]; n <= orders[b]; ++n) active_[b].push_back({b, n, scattering_.weight(b, n)});
            active_count_ += 2 * orders[b] + 1;
        }
    }

    void choose_groups() {
        for (Index node = 0; node < tree_.size(); ++node) {
            const Index parent = tree_[node].parent;
            if (parent >= 0 && (!groups_[parent].is_used || groups_[parent].is_leaf)) continue;
            Index count = 0;
            for (const Index b : tree_.items_of(node)) count += std::ssize(active_[b]);
            groups_[node].is_used = true;
            groups_[node].is_leaf =
                tree_[node].is_leaf() || count <= (parent < 0 ? most_undivided_waves : most_leaf_waves);
        }
    }

    void gather_parts(Index node) {
        WaveGroup& group = groups_[node];
        if (!group.is_leaf) {
            for (const Index child : {tree_[node].first_child, tree_[node].first_child + 1}) {
                group.waves.insert(group.waves.end(), groups_[child].skeleton.begin(), groups_[child].skeleton.end());
                group.parts.push_back(std::move(groups_[child].scattering));
            }
            return;
        }
        for (const Index b : tree_.items_of(node)) {
            group.waves.insert(group.waves.end(), active_[b].begin(), active_[b].end());
            const Index size = std::ssize(active_[b]);
            ComplexMatrix& part = group.parts.emplace_back(size, size);
            scattering_.of(b).write_to(part);
            // The arriving orders are reversed (see wave_entries.hpp).
            for (Index j = 0; j < size / 2; ++j) std::ranges::swap_ranges(part.column(j), part.column(size - 1 - j));
        }
    }

    void retire_waves(Index node) {
        const WaveGroup& group = groups_[node];
        for (const Index b : tree_.items_of(node)) active_[b].clear();
        for (const BodyWave& wave : group.skeleton) active_[wave.body].push_back(wave);
        active_count_ -= std::ssize(group.waves) - std::ssize(group.skeleton);
    }

    void factorise(WaveGroup& group) const {
        const Index size = std::ssize(group.waves);
        const std::span<const BodyWave> waves = group.waves;
        group.coupling.reset(size, size);
        ComplexMatrix matrix(size, size);
        Index first = 0;
        for (const ComplexMatrix& part : group.parts) {
            const Index count = part.rows();
            const Index end = first + count;
            entries_.fill(waves.subspan(end), waves.subspan(first, count),
                          group.coupling.view().block(end, first, size - end, count));
            for (Index j = first; j < end; ++j) {
                for (Index i = end; i < size; ++i) group.coupling(j, i) = group.coupling(i, j);
            }
            for (const auto& [row, rows] : {std::pair(Index{0}, first), std::pair(end, size - end)}) {
                kernels::add_product(group.coupling.view().block(row, first, rows, count), part,
                                     matrix.view().block(row, first, rows, count));
            }
            first = end;
        }
        negate(matrix);
        for (Index i = 0; i < size; ++i) matrix(i, i) += 1;
        group.factors = Lu(std::move(matrix));
    }

    /// The weighted coupling of a group to all that is outside it. Points on a rectangle around it stand for the bodies
    /// beyond, since an outgoing wave that vanishes on a closed curve vanishes outside it.
    ComplexMatrix outside_coupling(Index node) const {
        const std::span<const BodyWave> waves = groups_[node].waves;
        Rectangle box = box_around(centres_, tree_.items_of(node));
        double margin = proxy_margin * std::max(box.x.width(), box.y.width());
        for (const Index b : tree_.items_of(node)) margin = std::max(margin, 2 * cluster_.bodies[b].radius);
        box = {{box.x.low - margin, box.x.high + margin}, {box.y.low - margin, box.y.high + margin}};
        const double spacing = std::min(margin / 2, proxy_phase / std::abs(system_.k()));
        const double proxy_count = 2 * (box.x.width() + box.y.width()) / spacing;
        // Where little is left outside, the bodies themselves are as cheap, and ask for a smaller skeleton.
        const bool has_proxy = static_cast<double>(active_count_ - 4 * std::ssize(waves)) > proxy_count;

        std::vector<BodyWave> rows;
        const double reach = has_proxy ? std::hypot(box.x.width(), box.y.width()) / 2 : 4 * cluster_.extent;
        for (const Index b : index_.within(box.centre(), reach)) {
            const Index place = places_[b] - tree_[node].first;
            if (place >= 0 && place < tree_[node].count) continue;
            const Point nearest{std::clamp(centres_[b].x, box.x.low, box.x.high),
                                std::clamp(centres_[b].y, box.y.low, box.y.high)};
            if (has_proxy && length(centres_[b] - nearest) > cluster_.bodies[b].radius) continue;
            rows.insert(rows.end(), active_[b].begin(), active_[b].end());
        }
        const std::vector<Point> proxies = has_proxy ? edge_points(box, spacing) : std::vector<Point>();
        ComplexMatrix matrix(std::ssize(rows) + std::ssize(proxies), std::ssize(waves));
        entries_.fill(rows, waves, matrix.view().middle_rows(0, std::ssize(rows)));
        entries_.fill(proxies, waves, matrix.view().middle_rows(std::ssize(rows), std::ssize(proxies)));
        for (Index j = 0; j < matrix.columns(); ++j) {
            for (Index i = 0; i < matrix.rows(); ++i) {
                matrix(i, j) *= waves[j].weight * (i < std::ssize(rows) ? rows[i].weight : 1);
            }
        }
        return matrix;
    }

    /// Picks the skeleton, in the order of the waves. Each of its waves takes on the weights of those that it stands
    /// for.
    void pick_skeleton(Index node) {
        WaveGroup& group = groups_[node];
        const ColumnSkeleton picked = column_skeleton(outside_coupling(node), tolerance_);
        std::vector<Index> ranks(picked.columns.size());
        std::iota(ranks.begin(), ranks.end(), 0);
        std::ranges::sort(ranks, {}, [&](Index q) { return picked.columns[q]; });
        group.interpolation.reset(std::ssize(ranks), std::ssize(group.waves));
        std::vector<double> squares(ranks.size());
        for (const Index q : ranks) group.skeleton.push_back(group.waves[picked.columns[q]]);
        for (Index j = 0; j < std::ssize(group.waves); ++j) {
            for (Index i = 0; i < std::ssize(ranks); ++i) {
                const Complex share = picked.interpolation(ranks[i], j);
                squares[i] += share.real() * share.real() + share.imag() * share.imag();
                group.interpolation(i, j) = share * (group.skeleton[i].weight / group.waves[j].weight);
            }
        }
        for (std::size_t i = 0; i < ranks.size(); ++i) group.skeleton[i].weight *= std::sqrt(squares[i]);
    }

    void reduce(Index node) {
        WaveGroup& group = groups_[node];
        factorise(group);
        if (node == 0) return;
        pick_skeleton(node);
        group.inward.reset(group.interpolation.columns(), group.interpolation.rows());
        for (Index j = 0; j < group.inward.columns(); ++j) {
            for (Index i = 0; i < group.inward.rows(); ++i) group.inward(i, j) = group.interpolation(j, i);
        }
        if (group.inward.columns() > 0) group.factors.solve(group.inward);
        group.scattering = product(group.interpolation, scatter_parts(group, group.inward));
    }

    const System& system_;
    const Cluster& cluster_;
    const ScatteringMatrices& scattering_;
    const DiscTree& tree_;
    double tolerance_;
    WaveEntries entries_;
    BodyIndex index_;
    std::vector<Point> centres_;
    std::vector<Index> places_;                  ///< of each body in the tree's order
    std::vector<std::vector<BodyWave>> active_;  ///< per body: its waves that no skeleton has yet replaced
    Index active_count_ = 0;
    std::vector<WaveGroup> groups_;
};

}  // namespace

ComplexMatrix scatter_parts(const WaveGroup& group, ConstComplexView x) {
    ComplexMatrix result(x.rows, x.columns);
    Index first = 0;
    for (const ComplexMatrix& part : group.parts) {
        kernels::add_product(part, x.middle_rows(first, part.rows()), result.view().middle_rows(first, part.rows()));
        first += part.rows();
    }
    return result;
}

std::vector<WaveGroup> skeletonise(const System& system, const ScatteringMatrices& scattering, const DiscTree& tree,
                                   std::span<const int> orders, double tolerance) {
    return Skeletoniser(system, scattering, tree, tolerance).run(orders);
}

}  // namespace gemsem
