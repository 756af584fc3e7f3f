// G as a stored matrix for each link, from Graf's theorem (see graf.hpp). Time and memory grow with the number of
// pairs.
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

/// The block of G that the pairs of a link share.
ComplexMatrix link_translation(const System& system, const Link& link);

class PairwiseCoupling final : public Coupling {
public:
    PairwiseCoupling(const System& system, std::span<const Link> links);

    ComplexMatrix arriving(ConstComplexView outgoing) const override;
    void for_each_link(const LinkVisitor& visit) const;

private:
    const Cluster& cluster_;
    std::span<const Link> links_;
    std::vector<ComplexMatrix> translations_;  ///< one per link
};

class PairwisePlan final : public CouplingPlan {
public:
    explicit PairwisePlan(const Cluster& cluster) : links_(list_links(cluster)) {}

    std::span<const Link> links() const { return links_; }
    CouplingMethod method() const override { return CouplingMethod::pairwise; }
    std::unique_ptr<const Coupling> make_coupling(const System& system) const override {
        return std::make_unique<PairwiseCoupling>(system, links_);
    }

private:
    std::vector<Link> links_;
};

}  // namespace gemsem
