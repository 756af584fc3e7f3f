#include "cluster/coupling.hpp"

#include "cluster/coupling_cost.hpp"
#include "cluster/fast/lattice_coupling.hpp"
#include "cluster/fast/multipole_coupling.hpp"
#include "cluster/pairwise_coupling.hpp"
#include "gemsem/assert.hpp"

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

ComplexMatrix transposed_product(const Cluster& cluster, const Coupling& coupling, ConstComplexView x) {
    ComplexMatrix reversed(x);
    reverse_orders(cluster, reversed);
    ComplexMatrix result = coupling.arriving(reversed);
    reverse_orders(cluster, result);
    return result;
}

double product_tolerance(const Cluster& cluster) {
    constexpr double loosest = 1e-4;  // so that every translation keeps a few orders
    return std::min(cluster.residual_tolerance(), loosest);
}

void choose_coupling(Cluster& cluster, std::optional<CouplingMethod> method) {
    cluster.direct_pairs = list_direct_pairs(cluster);
    // The FFT cannot leave pairs out.
    std::optional<Lattice> lattice = cluster.direct_pairs.empty() ? find_lattice(cluster.bodies) : std::nullopt;
    if (!method) {
        const std::vector<int> orders = cluster.body_orders();
        const std::vector<double> real_orders(orders.begin(), orders.end());
        method = cheapest_coupling(coupling_sizes(cluster, real_orders, lattice ? &*lattice : nullptr)).method;
    }
    GEMSEM_ASSERT(method != CouplingMethod::lattice || lattice.has_value());
    if (method == CouplingMethod::lattice && lattice) {
        cluster.coupling = std::make_shared<LatticePlan>(std::move(*lattice));
    } else if (method == CouplingMethod::multipole) {
        cluster.coupling = std::make_shared<MultipolePlan>(cluster);
    } else {
        cluster.coupling = std::make_shared<PairwisePlan>(cluster);
    }
}

}  // namespace gemsem
