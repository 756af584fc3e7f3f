#include "cluster/fast/skeleton_response.hpp"

#include "cluster/fast/multipole_coupling.hpp"
#include "cluster/fast/wave_groups.hpp"
#include "gemsem/assert.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

class TreeResponse final : public SkeletonResponse {
public:
    TreeResponse(const Cluster& cluster, DiscTree tree, std::vector<WaveGroup> groups)
        : cluster_(cluster), tree_(std::move(tree)), groups_(std::move(groups)) {}

    // Upwards, each group answers the given waves as if it stood alone. Downwards, it answers what the others send.
    ComplexMatrix arriving(ConstComplexView outgoing) const override {
        std::vector<ComplexMatrix> sent(groups_.size());      // by each skeleton
        std::vector<ComplexMatrix> received(groups_.size());  // by each group's waves
        for (Index level = tree_.levels() - 1; level >= 0; --level) {
            for_groups(level, [&](Index node, const WaveGroup& group) {
                ComplexMatrix own = given_waves(node, outgoing, sent);
                received[node] = product(group.coupling, own);
                group.factors.solve(received[node]);
                if (node == 0) return;
                add_to(scatter_parts(group, received[node]), own);
                sent[node] = product(group.interpolation, own);
            });
        }
        ComplexMatrix result(outgoing.rows, outgoing.columns);
        for (Index level = 0; level < tree_.levels(); ++level) {
            for_groups(level, [&](Index node, const WaveGroup& group) {
                if (node > 0) {
                    const ConstComplexView above = received[tree_[node].parent];
                    kernels::add_product(group.inward, above.middle_rows(first_in_parent(node), group.inward.columns()),
                                         received[node]);
                }
                for (Index i = 0; group.is_leaf && i < std::ssize(group.waves); ++i) {
                    const Index row = middle_row(group.waves[i].body) - group.waves[i].order;
                    for (Index j = 0; j < result.columns(); ++j) result(row, j) = received[node](i, j);
                }
            });
        }
        return result;
    }

    Complex log_determinant() const override {
        Complex sum = 0;
        for (const WaveGroup& group : groups_) sum += group.factors.log_determinant();
        return sum;
    }

private:
    Index middle_row(Index body) const { return cluster_.members[body].first_order + cluster_.shape_of(body).order; }

    Index first_in_parent(Index node) const {
        return node == tree_[tree_[node].parent].first_child ? 0 : std::ssize(groups_[node - 1].skeleton);
    }

    ComplexMatrix given_waves(Index node, ConstComplexView outgoing, std::span<const ComplexMatrix> sent) const {
        const WaveGroup& group = groups_[node];
        ComplexMatrix given(std::ssize(group.waves), outgoing.columns);
        if (!group.is_leaf) {
            for (const Index child : {tree_[node].first_child, tree_[node].first_child + 1}) {
                copy(sent[child].view(), given.view().middle_rows(first_in_parent(child), sent[child].rows()));
            }
            return given;
        }
        for (Index i = 0; i < given.rows(); ++i) {
            const Index row = middle_row(group.waves[i].body) + group.waves[i].order;
            for (Index j = 0; j < given.columns(); ++j) given(i, j) = outgoing(row, j);
        }
        return given;
    }

    void for_groups(Index level, const std::function<void(Index, const WaveGroup&)>& task) const {
        std::vector<Index> nodes;
        for (Index node = tree_.level_start(level); node < tree_.level_start(level + 1); ++node) {
            if (groups_[node].is_used) nodes.push_back(node);
        }
        if (!nodes.empty()) parallel_for(std::ssize(nodes), [&](Index i) { task(nodes[i], groups_[nodes[i]]); });
    }

    const Cluster& cluster_;
    DiscTree tree_;
    std::vector<WaveGroup> groups_;  ///< per node
};

}  // namespace

std::unique_ptr<const SkeletonResponse> make_skeleton_response(const System& system,
                                                               const ScatteringMatrices& scattering,
                                                               std::span<const int> orders, double tolerance) {
    const Cluster& cluster = system.cluster();
    GEMSEM_ASSERT(cluster.direct_pairs.empty() && std::ssize(orders) == cluster.size());
    DiscTree tree = body_tree(cluster);
    std::vector<WaveGroup> groups = skeletonise(system, scattering, tree, orders, tolerance);
    if (groups.empty()) return nullptr;
    return std::make_unique<TreeResponse>(cluster, std::move(tree), std::move(groups));
}

std::unique_ptr<const SkeletonResponse> make_skeleton_response(const System& system,
                                                               const ScatteringMatrices& scattering,
                                                               SkeletonAccuracy accuracy) {
    const Cluster& cluster = system.cluster();
    GEMSEM_ASSERT(cluster.size() > 1);
    const std::vector<Index> neighbours = closest_neighbours(cluster);
    std::vector<int> orders(cluster.size());
    parallel_for(cluster.size(), [&](Index b) {
        const Point offset = cluster.bodies[neighbours[b]].placement.centre - cluster.bodies[b].placement.centre;
        orders[b] = strong_order(system, scattering, {neighbours[b], b}, offset, accuracy.weakest);
    });
    return make_skeleton_response(system, scattering, orders, accuracy.tolerance);
}

}  // namespace gemsem
