#include "cluster/fast/multipole_coupling.hpp"

#include "cluster/fast/multipole.hpp"
#include "cluster/system.hpp"

namespace gemsem {
namespace {

MultipoleItems bodies_as_items(const System& system, const DiscTree& tree) {
    return {tree, [&system](Index b) -> const WaveScale& { return system.scale(system.cluster().members[b].shape); }};
}

class MultipoleCoupling final : public Coupling {
public:
    MultipoleCoupling(const System& system, std::shared_ptr<const DiscTree> tree)
        : tree_(std::move(tree)),
          sum_(system.k(), bodies_as_items(system, *tree_), bodies_as_items(system, *tree_),
               {system.k(), product_tolerance(system.cluster())},
               [&](Index target, Index source) { return system.cluster().is_graf_pair(target, source); }) {}

    ComplexMatrix arriving(ConstComplexView outgoing) const override {
        ComplexMatrix result(outgoing.rows, outgoing.columns);
        for (Index j = 0; j < outgoing.columns; ++j) sum_.apply(outgoing.column(j), result.column(j));
        return result;
    }

private:
    std::shared_ptr<const DiscTree> tree_;
    MultipoleSum sum_;
};

}  // namespace

DiscTree body_tree(const Cluster& cluster) {
    std::vector<Disc> discs;
    discs.reserve(cluster.bodies.size());
    for (const PlacedBody& placed : cluster.bodies)
        discs.push_back({placed.placement.centre, placed.radius, placed.radius});
    for (const auto& [one, other] : cluster.direct_pairs) {
        if (!are_separated(discs[one], discs[other])) continue;
        discs[one].reach = length(discs[one].centre - discs[other].centre);
    }
    return DiscTree(discs);
}

std::unique_ptr<const Coupling> MultipolePlan::make_coupling(const System& system) const {
    return std::make_unique<MultipoleCoupling>(system, tree_);
}

}  // namespace gemsem
