#include "cluster/fast/multipole.hpp"

#include "gemsem/assert.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// Below the real axis an expansion cancels by exp(2 |Im k| radius), so a node's |Im k| radius may be at most this.
constexpr double most_node_growth = 1.5;
/// Above the axis the regular waves grow as fast, and must stay in range.
constexpr double most_node_decay = 100;
/// Far above any order that a usable node needs.
constexpr int most_node_order = 100'000;

/// Debye's exponent: past the turning point n = x, J_n(x) falls and H_n(x) grows as exp(-+value) (DLMF 10.19.3).
struct DebyeExponent {
    double value = 0;
    double slope = 0;  ///< with respect to n

    DebyeExponent(double n, double x) {
        if (n <= x) return;
        const double root = std::sqrt(n * n - x * x);
        slope = std::log((n + root) / x);
        value = n * slope - root;
    }
};

/// A node stands for its items only if its expansion is well conditioned, and shorter than theirs together.
NodeFilter usable_nodes(Complex k, const MultipoleItems& items) {
    const DiscTree& tree = items.tree;
    std::vector<double> orders(tree.size());
    std::vector<bool> usable(tree.size());
    const double modulus = std::abs(k);
    for (Index node = tree.size() - 1; node >= 0; --node) {
        const Index child = tree[node].first_child;
        orders[node] = child < 0 ? items.scale(tree.items_of(node)[0]).order() + 1 : orders[child] + orders[child + 1];
        const double height = k.imag() * tree[node].disc.radius;
        usable[node] =
            modulus * tree[node].disc.radius < orders[node] && height > -most_node_growth && height < most_node_decay;
    }
    return [usable](Index node) { return usable[node]; };
}

/// Runs the task on each node of a level, in pieces that are worth a thread's while.
void for_level(const DiscTree& tree, Index level, const std::function<void(Index node)>& task) {
    const Index start = tree.level_start(level);
    const Index count = tree.level_start(level + 1) - start;
    parallel_pieces(count, 1 + count / (8 * thread_count()), [&](Index first, Index size) {
        for (Index node = start + first; node < start + first + size; ++node) task(node);
    });
}

}  // namespace

// The error is about |H_n(k gap) / H_n(k radius)|. Newton's method finds where its exponent reaches the goal.
int truncation_order(Complex k, double radius, double gap, double tolerance, int most) {
    if (gap <= radius) return most;
    const double goal = -std::log(tolerance) + 2 * std::max(-k.imag(), 0.0) * radius;
    double order = goal / std::log(gap / radius);  // as in statics; waves need more
    if (order >= most) return most;
    const double modulus = std::sqrt(k.real() * k.real() + k.imag() * k.imag());
    const double inner = modulus * radius;
    order = std::max(order, inner + 1);
    constexpr int most_steps = 20;
    for (int step = 0; step < most_steps; ++step) {
        const DebyeExponent fall(order, inner);
        const DebyeExponent growth(order, modulus * gap);
        const double change = (goal - fall.value + growth.value) / (fall.slope - growth.slope);
        order = std::max(order + change, inner + 0.5);
        if (std::abs(change) < 0.5) break;
    }
    return static_cast<int>(std::min<double>(order, most));
}

MultipoleSum::MultipoleSum(Complex k, const MultipoleItems& sources, const MultipoleItems& targets,
                           MultipoleAccuracy accuracy, const NearFilter& takes_near)
    : k_(k), accuracy_(accuracy), sources_{sources.tree}, targets_{targets.tree} {
    GEMSEM_ASSERT(accuracy.tolerance > 0 && accuracy.tolerance < 1);
    const Interactions pairs =
        pair_up(sources.tree, targets.tree, usable_nodes(accuracy.k, sources), usable_nodes(accuracy.k, targets));
    place_expansions(sources_, sources, WaveBasis::Kind::outgoing, pairs.source_gaps);
    place_expansions(targets_, targets, WaveBasis::Kind::arriving, pairs.target_gaps);
    parallel_for(sources.tree.size(), [&](Index node) { link_children(node); });
    parallel_for(targets.tree.size(), [&](Index node) { link_target(node, pairs, takes_near); });
}

int MultipoleSum::order_for(double radius, double gap, int most) const {
    return truncation_order(accuracy_.k, radius, gap, accuracy_.tolerance, most);
}

void MultipoleSum::place_expansions(Side& side, const MultipoleItems& items, WaveBasis::Kind kind,
                                    std::span<const double> gaps) {
    const DiscTree& tree = side.tree;
    side.bases.resize(tree.size());
    side.centres.resize(tree.size());
    side.translations.resize(tree.size());
    parallel_for(tree.size(), [&](Index node) {
        const double radius = tree[node].disc.radius;
        if (tree[node].is_leaf()) {
            side.bases[node].emplace(kind, items.scale(tree.items_of(node)[0]));
        } else if (std::isfinite(gaps[node])) {
            // The scale is that of a real wavenumber, which has no zeros.
            const int order = order_for(radius, gaps[node], most_node_order);
            GEMSEM_ASSERT(order < most_node_order);
            side.bases[node].emplace(kind, WaveScale(std::abs(k_) * radius, order));
        }
    });
    for (Index node = 0; node < tree.size(); ++node) {
        if (const std::optional<WaveBasis>& basis = side.bases[node]) {
            side.centres[node] = {tree[node].disc.centre, &*basis, store_size_ + basis->order()};
            store_size_ += 2 * basis->order() + 1;
        }
    }
}

void MultipoleSum::link_children(Index node) {
    const WaveCentre& parent = sources_.centres[node];
    if (parent.basis == nullptr || sources_.tree[node].is_leaf()) return;
    for (const Index child : {0, 1}) {
        const WaveCentre& source = sources_.centres[sources_.tree[node].first_child + child];
        sources_.translations[node].add(k_, parent, parent.basis->order(), source, source.basis->order());
    }
    sources_.translations[node].close();
}

void MultipoleSum::link_target(Index node, const Interactions& pairs, const NearFilter& takes_near) {
    const WaveCentre& target = targets_.centres[node];
    if (target.basis == nullptr) return;
    const Index parent = targets_.tree[node].parent;
    if (parent >= 0 && targets_.centres[parent].basis != nullptr) {
        const WaveCentre& source = targets_.centres[parent];
        targets_.translations[node].add(k_, target, target.basis->order(), source, source.basis->order());
    }
    for (const Index source : pairs.far[node]) add_far_translation(node, source);
    for (const Index source : pairs.near[node]) {
        if (takes_near && takes_near(targets_.tree.items_of(node)[0], sources_.tree.items_of(source)[0])) {
            add_far_translation(node, source);
        }
    }
    targets_.translations[node].close();
}

void MultipoleSum::add_far_translation(Index target, Index source) {
    const WaveCentre& to = targets_.centres[target];
    const WaveCentre& from = sources_.centres[source];
    const double target_radius = targets_.tree[target].disc.radius;
    const double source_radius = sources_.tree[source].disc.radius;
    const double distance = length(to.position - from.position);
    const int rows = order_for(target_radius, distance - source_radius, to.basis->order());
    const int columns = order_for(source_radius, distance - target_radius, from.basis->order());
    targets_.translations[target].add(k_, to, rows, from, columns);
}

void MultipoleSum::apply(std::span<const Complex> outgoing, std::span<Complex> arriving) const {
    CoefficientStore store{std::vector<Complex>(store_size_), std::vector<Complex>(store_size_)};
    for (Index item = 0; item < sources_.tree.item_count(); ++item) {
        const WaveCentre& leaf = sources_.centres[sources_.tree.leaf_of(item)];
        const Index count = 2 * leaf.basis->order() + 1;
        GEMSEM_ASSERT(std::ssize(outgoing) >= count);
        std::copy_n(outgoing.begin(), count, &store.scaled[leaf.middle - count / 2]);
        outgoing = outgoing.subspan(count);
        update_plain(leaf, store);
    }
    for (Index level = sources_.tree.levels() - 1; level >= 0; --level) {
        for_level(sources_.tree, level, [&](Index node) {
            if (sources_.tree[node].is_leaf() || !sources_.bases[node]) return;
            sources_.translations[node].apply(sources_.centres[node], store);
        });
    }
    for (Index level = 0; level < targets_.tree.levels(); ++level) {
        for_level(targets_.tree, level, [&](Index node) {
            if (targets_.bases[node]) targets_.translations[node].apply(targets_.centres[node], store);
        });
    }
    for (Index item = 0; item < targets_.tree.item_count(); ++item) {
        const WaveCentre& leaf = targets_.centres[targets_.tree.leaf_of(item)];
        const Index count = 2 * leaf.basis->order() + 1;
        GEMSEM_ASSERT(std::ssize(arriving) >= count);
        std::copy_n(&store.scaled[leaf.middle - count / 2], count, arriving.begin());
        arriving = arriving.subspan(count);
    }
}

}  // namespace gemsem
