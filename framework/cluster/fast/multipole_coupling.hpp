// G by the fast multipole method (see multipole.hpp), for bodies of any kinds in any places.
#pragma once

#include "cluster/coupling.hpp"
#include "cluster/fast/disc_tree.hpp"

namespace gemsem {

/// The tree of the enclosing circles. Bodies that are coupled directly are never well separated in it.
DiscTree body_tree(const Cluster& cluster);

class MultipolePlan final : public CouplingPlan {
public:
    explicit MultipolePlan(const Cluster& cluster) : tree_(std::make_shared<DiscTree>(body_tree(cluster))) {}

    CouplingMethod method() const override { return CouplingMethod::multipole; }
    /// The result does not need the plan.
    std::unique_ptr<const Coupling> make_coupling(const System& system) const override;

private:
    std::shared_ptr<const DiscTree> tree_;
};

}  // namespace gemsem
