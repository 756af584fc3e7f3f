// Kowalczyk flags an edge whose ends lie in opposite quadrants, so the mesh must resolve the phase everywhere, and a
// phase that turns by a whole circle goes unseen. But log det M is analytic: the slope of its real part over a
// triangle predicts the change of phase along each edge (Cauchy-Riemann). So here the phase is measured against that
// prediction, and only its curvature needs resolving.
#include "phase_map.hpp"

#include <map>

#include "gemsem/root_tools.hpp"

namespace gemsem::kowalczyk {
namespace {

constexpr double largest_mismatch = pi / 4;

/// Sets of nodes, joined by the triangles that share them.
class NodeSets {
public:
    int find(int node) {
        parents_.try_emplace(node, node);
        while (parents_[node] != node) {
            parents_[node] = parents_[parents_[node]];
            node = parents_[node];
        }
        return node;
    }
    void join(int a, int b) {
        const int set = find(b);
        parents_[find(a)] = set;
    }

private:
    std::unordered_map<int, int> parents_;
};

}  // namespace

std::optional<PhaseMap::Turns> PhaseMap::follow_phase(const Triangle& triangle) const {
    std::array<Complex, 3> steps;
    std::array<Complex, 3> changes;
    for (int i = 0; i < 3; ++i) {
        steps[i] = mesh_.nodes()[triangle[(i + 1) % 3]] - mesh_.nodes()[triangle[i]];
        changes[i] = values_[triangle[(i + 1) % 3]] - values_[triangle[i]];
    }
    // The slope s for which Re(s step) is the change of log |det M| along two edges, and so along all three.
    const Complex slope = imaginary_unit *
                          (changes[1].real() * std::conj(steps[0]) - changes[0].real() * std::conj(steps[1])) /
                          (steps[0] * std::conj(steps[1])).imag();
    Turns turns{};
    for (int i = 0; i < 3; ++i) {
        const double predicted = (slope * steps[i]).imag();
        const double mismatch = std::remainder(changes[i].imag() - predicted, 2 * pi);
        if (!(std::abs(mismatch) <= largest_mismatch)) return {};
        turns[i] = predicted + mismatch;
    }
    return turns;
}

/// A candidate is a leaf where the phase cannot be followed, or that disagrees with its neighbour on their edge.
/// Only new triangles and former candidates can have changed.
void PhaseMap::update_candidates() {
    std::vector<int> suspects = std::move(candidates_);
    for (auto i = std::ssize(turns_); i < std::ssize(mesh_.triangles()); ++i) {
        suspects.push_back(static_cast<int>(i));
        turns_.push_back(follow_phase(mesh_.triangles()[i]));
    }
    candidates_.clear();
    for (const int triangle : suspects) {
        if (!mesh_.is_leaf(triangle)) continue;
        const std::optional<Turns>& turns = turns_[triangle];
        if (!turns) {
            candidates_.push_back(triangle);
            continue;
        }
        for (int edge = 0; edge < 3; ++edge) {
            const auto other = mesh_.across(triangle, edge);
            if (!other) continue;
            const std::optional<Turns>& opposite = turns_[other->triangle];
            if (opposite && std::abs((*turns)[edge] + (*opposite)[other->edge]) > pi) {
                candidates_.insert(candidates_.end(), {triangle, other->triangle});
            }
        }
    }
    std::ranges::sort(candidates_);
    candidates_.erase(std::unique(candidates_.begin(), candidates_.end()), candidates_.end());
}

/// Finds the bounds, and the winding number by the changes of phase as the triangles outside see them.
void PhaseMap::measure(Region& region) const {
    const Complex first = mesh_.nodes()[mesh_.triangles()[region.triangles[0]][0]];
    auto& [x, y] = region.bounds = {{first.real(), first.real()}, {first.imag(), first.imag()}};
    double turn = 0;
    for (const int triangle : region.triangles) {
        const Triangle& nodes = mesh_.triangles()[triangle];
        for (int edge = 0; edge < 3; ++edge) {
            const Complex z = mesh_.nodes()[nodes[edge]];
            x = {std::min(x.low, z.real()), std::max(x.high, z.real())};
            y = {std::min(y.low, z.imag()), std::max(y.high, z.imag())};
            const auto other = mesh_.across(triangle, edge);
            if (!other) {
                region.on_edge = true;
                turn += std::remainder((values_[nodes[(edge + 1) % 3]] - values_[nodes[edge]]).imag(), 2 * pi);
                continue;
            }
            const std::optional<Turns>& outside = turns_[other->triangle];
            if (outside && !std::ranges::binary_search(candidates_, other->triangle)) turn -= (*outside)[other->edge];
        }
    }
    region.winding = std::isfinite(turn) ? static_cast<int>(std::lround(turn / (2 * pi))) : 0;
}

std::vector<Region> PhaseMap::regions() {
    const std::vector<Complex> fresh = rootfinding::log_determinants(function_, mesh_.nodes().subspan(values_.size()));
    values_.insert(values_.end(), fresh.begin(), fresh.end());
    update_candidates();

    NodeSets sets;
    for (const int triangle : candidates_) {
        const auto [a, b, c] = mesh_.triangles()[triangle];
        sets.join(a, b);
        sets.join(a, c);
    }
    std::map<int, Region> by_set;
    for (const int triangle : candidates_) {
        by_set[sets.find(mesh_.triangles()[triangle][0])].triangles.push_back(triangle);
    }
    std::vector<Region> result;
    for (auto& [set, region] : by_set) {
        measure(region);
        result.push_back(std::move(region));
    }
    return result;
}

void PhaseMap::refine(const Region& region) {
    const auto is_finite = [&](int node) { return std::isfinite(std::abs(values_[node])); };
    for (const int triangle : region.triangles) {
        // One node may have hit a pole; more mean that the function is not defined there.
        if (mesh_.is_leaf(triangle) && std::ranges::count_if(mesh_.triangles()[triangle], is_finite) >= 2) {
            mesh_.bisect(triangle);
        }
    }
}

}  // namespace gemsem::kowalczyk
