#include "cluster/fast/gathering.hpp"

#include <deque>

#include "cluster/fast/multipole_coupling.hpp"
#include "cluster/fast/translation.hpp"
#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

/// The far field has lost nothing at an order with so small a J. Two more serve the dipoles of very small bodies.
constexpr double negligible_bessel = 1e-16;
constexpr int spare_orders = 2;

}  // namespace

GatheredWave gather_outgoing(const Cluster& cluster, const Wave& wave) {
    GEMSEM_ASSERT(std::ssize(wave.outgoing) == cluster.orders);
    const DiscTree tree = body_tree(cluster);
    const auto scale_of = [&](Index node) {
        if (tree[node].is_leaf()) {
            const Shape& shape = cluster.shape_of(tree.items_of(node)[0]);
            return WaveScale(wave.k * shape.radius, shape.order);
        }
        const double phase = std::abs(wave.k) * tree[node].disc.radius;
        return WaveScale(phase, negligible_order(phase, negligible_bessel) + spare_orders);
    };
    std::deque<WaveBasis> bases;
    std::vector<WaveCentre> centres(tree.size());
    CoefficientStore store;
    for (Index node = tree.size() - 1; node >= 0; --node) {
        const WaveBasis& basis = bases.emplace_back(WaveBasis::Kind::outgoing, scale_of(node));
        const Index first = std::ssize(store.scaled);
        centres[node] = {tree[node].disc.centre, &basis, first + basis.order()};
        store.scaled.resize(first + 2 * basis.order() + 1);
        store.plain.resize(store.scaled.size());
        if (tree[node].is_leaf()) {
            std::ranges::copy(cluster.orders_of(tree.items_of(node)[0], as_column(wave.outgoing)).column(0),
                              &store.scaled[first]);
            update_plain(centres[node], store);
            continue;
        }
        TranslationList translations;
        for (const Index child : {tree[node].first_child, tree[node].first_child + 1}) {
            translations.add(wave.k, centres[node], basis.order(), centres[child], centres[child].basis->order());
        }
        translations.close();
        translations.apply(centres[node], store);
    }
    return {
        centres[0].position, scale_of(0), {store.scaled.end() - (2 * bases.back().order() + 1), store.scaled.end()}};
}

}  // namespace gemsem
