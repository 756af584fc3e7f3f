#include "cluster/system.hpp"

#include "cluster/graf.hpp"

namespace gemsem {
namespace {

/// Applies a block to each body's wave coefficients, after turning them by `sense` times its rotation.
template <class BlockOf>
ComplexMatrix orders_to_unknowns(const Cluster& cluster, ConstComplexView x, Form form, double sense,
                                 BlockOf block_of) {
    ComplexMatrix result(cluster.unknowns, x.columns);
    for (Index b = 0; b < cluster.size(); ++b) {
        const Block& block = block_of(cluster.members[b].shape);
        if (block.entries().rows() == 0) continue;
        ComplexMatrix turned(cluster.orders_of(b, x));
        turn_orders(turned, sense * cluster.bodies[b].placement.rotation);
        copy(block.times(turned, form).view(), cluster.unknowns_of(b, result.view()));
    }
    return result;
}

/// The transpose of that.
template <class BlockOf>
ComplexMatrix unknowns_to_orders(const Cluster& cluster, ConstComplexView x, Form form, double sense,
                                 BlockOf block_of) {
    ComplexMatrix result(cluster.orders, x.columns);
    for (Index b = 0; b < cluster.size(); ++b) {
        const Block& block = block_of(cluster.members[b].shape);
        if (block.entries().rows() == 0) continue;
        copy(block.times(cluster.unknowns_of(b, x), form).view(), cluster.orders_of(b, result.view()));
        turn_orders(cluster.orders_of(b, result.view()), sense * cluster.bodies[b].placement.rotation);
    }
    return result;
}

}  // namespace

System::System(const Cluster& cluster, Complex k) : cluster_(cluster), k_(k) {
    for (const Shape& shape : cluster.shapes) {
        blocks_.push_back(shape_blocks(shape, k));
        scales_.emplace_back(k * shape.radius, shape.order);
    }
    for (const Link& link : cluster.links) {
        translations_.push_back(
            outgoing_to_arriving(k, link.offset, scales_[link.target_shape], scales_[link.source_shape]));
    }
}

void System::assemble(ComplexView matrix) const {
    const auto place = [&](Index target, Index source) {
        return cluster_.unknowns_of(target, matrix)
            .middle_columns(cluster_.members[source].first_unknown, cluster_.shape_of(source).unknowns);
    };
    for (Index b = 0; b < cluster_.size(); ++b) {
        copy(blocks_[cluster_.members[b].shape].system.entries().view(), place(b, b));
    }
    for (std::size_t l = 0; l < cluster_.links.size(); ++l) {
        const Link& link = cluster_.links[l];
        ComplexMatrix coupling;
        std::pair<double, double> coupled_rotations;
        for (const auto& [target, source] : link.pairs) {
            const std::pair rotations{cluster_.bodies[target].placement.rotation,
                                      cluster_.bodies[source].placement.rotation};
            if (coupling.rows() == 0 || rotations != coupled_rotations) {
                ComplexMatrix turned = translations_[l];
                turn_both(turned, rotations.first, -rotations.second);
                coupling = blocks_[link.target_shape].forcing.times(blocks_[link.source_shape].outgoing.after(turned));
                for (Complex& value : coupling.values()) value = -value;
                coupled_rotations = rotations;
            }
            copy(coupling.view(), place(target, source));
        }
    }
}

ComplexMatrix System::translate(ConstComplexView x, Form form) const {
    ComplexMatrix result(cluster_.orders, x.columns);
    ComplexMatrix gathered;
    ComplexMatrix moved;
    const bool forwards = form == Form::plain;
    for (std::size_t l = 0; l < cluster_.links.size(); ++l) {
        // All pairs of a link take one product.
        const auto& pairs = cluster_.links[l].pairs;
        const ComplexMatrix& matrix = translations_[l];
        gathered.reset(forwards ? matrix.columns() : matrix.rows(), std::ssize(pairs) * x.columns);
        moved.reset(forwards ? matrix.rows() : matrix.columns(), gathered.columns());
        for (Index p = 0; p < std::ssize(pairs); ++p) {
            const Index from = forwards ? pairs[p].second : pairs[p].first;
            copy(cluster_.orders_of(from, x), gathered.view().middle_columns(p * x.columns, x.columns));
        }
        kernels::add_product(matrix, gathered, moved, form);
        for (Index p = 0; p < std::ssize(pairs); ++p) {
            const ComplexView to = cluster_.orders_of(forwards ? pairs[p].first : pairs[p].second, result.view());
            for (Index j = 0; j < x.columns; ++j) {
                for (Index i = 0; i < to.rows; ++i) to(i, j) += moved(i, p * x.columns + j);
            }
        }
    }
    return result;
}

ComplexMatrix System::force(ConstComplexView x, Form form) const {
    const auto block_of = [&](Index shape) -> const Block& { return blocks_[shape].forcing; };
    return form == Form::plain ? orders_to_unknowns(cluster_, x, form, 1, block_of)
                               : unknowns_to_orders(cluster_, x, form, 1, block_of);
}

ComplexMatrix System::radiate(ConstComplexView x, Form form) const {
    const auto block_of = [&](Index shape) -> const Block& { return blocks_[shape].outgoing; };
    return form == Form::plain ? unknowns_to_orders(cluster_, x, form, -1, block_of)
                               : orders_to_unknowns(cluster_, x, form, -1, block_of);
}

ComplexMatrix System::penetrate(ConstComplexView x, Form form) const {
    if (interiors_.empty()) {
        for (const Shape& shape : cluster_.shapes) {
            interiors_.push_back(shape.has_interior() ? interior_block(shape, k_) : Block());
        }
    }
    const auto block_of = [&](Index shape) -> const Block& { return interiors_[shape]; };
    return form == Form::plain ? unknowns_to_orders(cluster_, x, form, -1, block_of)
                               : orders_to_unknowns(cluster_, x, form, -1, block_of);
}

Wave System::wave(std::span<const Complex> unknowns) const {
    const auto listed = [](const ComplexMatrix& a) { return std::vector(a.values().begin(), a.values().end()); };
    return {.k = k_,
            .outgoing = listed(radiate(as_column(unknowns), Form::plain)),
            .interior = listed(penetrate(as_column(unknowns), Form::plain)),
            .unknowns = {unknowns.begin(), unknowns.end()}};
}

}  // namespace gemsem
