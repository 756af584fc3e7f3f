#include "cluster/strong_orders.hpp"

#include "cluster/pairwise_coupling.hpp"
#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

/// A wave of amplitude 1 has fallen by about this factor at the typical neighbour.
constexpr double collective_margin = 3;

/// In the scaled waves T is about 1 / (pi (1 + |n|)), so a translation alone tells how strongly an order couples.
bool is_strong(ConstComplexView translation, int order) {
    const Index column = translation.columns / 2 + order;
    for (Index i = 0; i < translation.rows; ++i) {
        const Complex entry = translation(i, column);
        const double square = entry.real() * entry.real() + entry.imag() * entry.imag();
        const double inverse_scattering = pi * pi * (1.0 + order) * (1.0 + std::abs(i - translation.rows / 2));
        if (square > weak_coupling * weak_coupling * inverse_scattering) return true;
    }
    return false;
}

}  // namespace

std::vector<int> strong_orders(const System& system) {
    const Cluster& cluster = system.cluster();
    std::vector<double> closeness(cluster.shapes.size());
    std::vector<Link> closest(cluster.shapes.size());
    system.for_each_link([&](const Link& link, ConstComplexView /*translation*/) {
        const double radii = cluster.shapes[link.target_shape].radius + cluster.shapes[link.source_shape].radius;
        const double ratio = radii / length(link.offset);
        if (ratio <= closeness[link.source_shape]) return;
        closeness[link.source_shape] = ratio;
        closest[link.source_shape] = {link.target_shape, link.source_shape, link.offset, {}};
    });
    std::vector<int> orders;
    for (std::size_t s = 0; s < cluster.shapes.size(); ++s) {
        const ComplexMatrix translation = closeness[s] > 0 ? link_translation(system, closest[s]) : ComplexMatrix();
        int order = cluster.shapes[s].order;
        while (order > 1 && !is_strong(translation, order)) --order;
        orders.push_back(order);
    }
    return orders;
}

int strong_order(const System& system, const ScatteringMatrices& scattering, BodyPair pair, Point offset,
                 double weakest) {
    const auto [target, source] = pair;
    const std::vector<Member>& members = system.cluster().members;
    const ComplexMatrix translation =
        link_translation(system, {members[target].shape, members[source].shape, offset, {}});
    const int rows = system.cluster().shape_of(target).order;
    const int columns = system.cluster().shape_of(source).order;
    std::vector<double> target_weights;
    for (int m = -rows; m <= rows; ++m) target_weights.push_back(scattering.weight(target, m));
    for (int n = columns; n > 1; --n) {
        const double weight = std::max(scattering.weight(source, n), scattering.weight(source, -n));
        // Far bodies are many, so an order that radiates well is strong even if no neighbour is close.
        if (weight * std::abs(system.scale(members[source].shape).reciprocal(n)) > collective_margin * weakest)
            return n;
        for (Index i = 0; i < translation.rows(); ++i) {
            const Complex entry = weight * target_weights[i] * translation(i, columns + n);
            if (entry.real() * entry.real() + entry.imag() * entry.imag() > weakest * weakest) return n;
        }
    }
    return 1;
}

std::vector<int> all_orders(const Cluster& cluster) {
    std::vector<int> orders;
    orders.reserve(cluster.shapes.size());
    for (const Shape& shape : cluster.shapes) orders.push_back(shape.order);
    return orders;
}

Index coefficient_count(const Cluster& cluster, std::span<const int> orders) {
    Index count = 0;
    for (const Member& member : cluster.members) count += 2 * orders[member.shape] + 1;
    return count;
}

LowOrderLu::LowOrderLu(const System& system, const ScatteringMatrices& scattering, std::span<const int> orders) {
    const Cluster& cluster = system.cluster();
    GEMSEM_ASSERT(orders.size() == cluster.shapes.size());
    std::vector<Index> first_row;
    for (const Member& member : cluster.members) {
        first_row.push_back(std::ssize(kept_rows_));
        const Index middle = member.first_order + cluster.shapes[member.shape].order;
        for (int n = -orders[member.shape]; n <= orders[member.shape]; ++n) kept_rows_.push_back(middle + n);
    }
    is_exact_ = std::ssize(kept_rows_) == cluster.orders;

    ComplexMatrix matrix = identity_matrix(std::ssize(kept_rows_));
    system.for_each_link([&](const Link& link, ConstComplexView whole) {
        const Index rows = 2 * orders[link.target_shape] + 1;
        const Index columns = 2 * orders[link.source_shape] + 1;
        const ConstComplexView low = whole.block((whole.rows - rows) / 2, (whole.columns - columns) / 2, rows, columns);
        ComplexMatrix block;
        const Block* block_scattering = nullptr;
        for (const auto& [target, source] : link.pairs) {
            if (block_scattering != &scattering.of(source)) {
                block_scattering = &scattering.of(source);
                block = block_scattering->right_multiply(low);
                negate(block);
            }
            copy(block.view(), matrix.view().block(first_row[target], first_row[source], rows, columns));
        }
    });
    factors_ = Lu(std::move(matrix));
}

void LowOrderLu::apply(ComplexView b, Form form) const {
    solve_on_rows(factors_, kept_rows_, b, form);
}

}  // namespace gemsem
