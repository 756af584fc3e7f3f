#include "cluster/coupling.hpp"

#include "cluster/pairwise_coupling.hpp"

namespace gemsem {
namespace {

std::vector<BodyPair> list_direct_pairs(const Cluster& cluster) {
    std::vector<BodyPair> pairs;
    for (const DirectLink& link : cluster.direct_links) {
        std::ranges::copy_if(link.pairs, std::back_inserter(pairs),
                             [](BodyPair pair) { return pair.first < pair.second; });
    }
    std::ranges::sort(pairs);
    return pairs;
}

}  // namespace

void choose_coupling(Cluster& cluster) {
    cluster.direct_pairs = list_direct_pairs(cluster);
    cluster.coupling = std::make_shared<PairwisePlan>(cluster);
}

}  // namespace gemsem
