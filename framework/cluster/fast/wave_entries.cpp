#include "cluster/fast/wave_entries.hpp"

#include "cluster/graf.hpp"
#include "gemsem/assert.hpp"
#include "support/parallel.hpp"

namespace gemsem {

// A point is a body of order 0. At kR = 0.6 its scale has modulus 1.
WaveEntries::WaveEntries(const System& system)
    : system_(system), point_scale_(0.6, 0), point_basis_(WaveBasis::Kind::outgoing, point_scale_) {
    for (Index s = 0; s < std::ssize(system.cluster().shapes); ++s) {
        bases_.emplace_back(WaveBasis::Kind::outgoing, system.scale(s));
    }
}

std::vector<WaveEntries::Group> WaveEntries::groups_of(std::span<const BodyWave> waves) const {
    const Cluster& cluster = system_.cluster();
    std::vector<Group> groups;
    for (Index i = 0; i < std::ssize(waves); ++i) {
        const Index body = waves[i].body;
        const Index shape = cluster.members[body].shape;
        if (groups.empty() || groups.back().body != body) {
            groups.push_back(
                {cluster.bodies[body].placement.centre, body, &system_.scale(shape), &bases_[shape], {}, i});
        }
        Group& group = groups.back();
        group.waves = waves.subspan(group.first, i + 1 - group.first);
        group.highest = std::max(group.highest, std::abs(waves[i].order));
    }
    return groups;
}

void WaveEntries::fill(std::span<const BodyWave> rows, std::span<const BodyWave> columns, ComplexView block) const {
    GEMSEM_ASSERT(block.rows == std::ssize(rows) && block.columns == std::ssize(columns));
    fill_groups(groups_of(rows), groups_of(columns), block);
}

void WaveEntries::fill(std::span<const Point> rows, std::span<const BodyWave> columns, ComplexView block) const {
    GEMSEM_ASSERT(block.rows == std::ssize(rows) && block.columns == std::ssize(columns));
    const BodyWave monopole;
    std::vector<Group> points;
    points.reserve(std::ssize(rows));
    for (Index i = 0; i < std::ssize(rows); ++i)
        points.push_back({rows[i], -1, &point_scale_, &point_basis_, {&monopole, 1}, i});
    fill_groups(points, groups_of(columns), block);
}

void WaveEntries::fill_groups(std::span<const Group> rows, std::span<const Group> columns, ComplexView block) const {
    parallel_for(std::ssize(columns), [&](Index c) {
        const Group& source = columns[c];
        std::vector<Complex> terms;
        for (const Group& target : rows) {
            if (target.body == source.body) continue;
            const Point offset = target.centre - source.centre;
            const auto fill_with = [&](auto entry) {
                for (Index j = 0; j < std::ssize(source.waves); ++j) {
                    for (Index i = 0; i < std::ssize(target.waves); ++i) {
                        block(target.first + i, source.first + j) =
                            entry(-target.waves[i].order, source.waves[j].order);
                    }
                }
            };
            if (target.highest > target.basis->plain_order() || source.highest > source.basis->plain_order()) {
                const ComplexMatrix whole = outgoing_to_arriving(system_.k(), offset, *target.scale, *source.scale);
                fill_with([&](int m, int n) { return whole(whole.rows() / 2 + m, whole.columns() / 2 + n); });
                continue;
            }
            const int widest = target.highest + source.highest;
            terms.resize(2 * widest + 1);
            hankel_terms(system_.k(), offset, terms);
            // An arriving coefficient is scaled by the factor that makes an outgoing one plain.
            fill_with([&](int m, int n) {
                return target.basis->to_plain(m) * terms[widest + n - m] * source.basis->to_plain(n);
            });
        }
    });
}

}  // namespace gemsem
