#include "cluster/system.hpp"

#include "cluster/pairwise_coupling.hpp"
#include "gemsem/assert.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// Applies a block to each body's wave coefficients, after rotating them by `sense` times its rotation.
template <class BlockOf>
ComplexMatrix orders_to_unknowns(const Cluster& cluster, ConstComplexView x, Form form, double sense,
                                 BlockOf block_of) {
    GEMSEM_ASSERT(x.rows == cluster.orders);
    ComplexMatrix result(cluster.unknowns, x.columns);
    for (Index b = 0; b < cluster.size(); ++b) {
        const Block& block = block_of(cluster.members[b].shape);
        if (block.rows() == 0) continue;
        ComplexMatrix local(cluster.orders_of(b, x));
        rotate_orders(local, sense * cluster.bodies[b].placement.rotation);
        block.add_product(local, cluster.unknowns_of(b, result.view()), form);
    }
    return result;
}

/// The transpose of that.
template <class BlockOf>
ComplexMatrix unknowns_to_orders(const Cluster& cluster, ConstComplexView x, Form form, double sense,
                                 BlockOf block_of) {
    GEMSEM_ASSERT(x.rows == cluster.unknowns);
    ComplexMatrix result(cluster.orders, x.columns);
    for (Index b = 0; b < cluster.size(); ++b) {
        const Block& block = block_of(cluster.members[b].shape);
        if (block.rows() == 0) continue;
        block.add_product(cluster.unknowns_of(b, x), cluster.orders_of(b, result.view()), form);
        rotate_orders(cluster.orders_of(b, result.view()), sense * cluster.bodies[b].placement.rotation);
    }
    return result;
}

}  // namespace

System::System(const Cluster& cluster, Complex k) : cluster_(cluster), k_(k) {
    for (const Shape& shape : cluster.shapes) {
        blocks_.push_back(shape_blocks(shape, k));
        scales_.emplace_back(k * shape.radius, shape.order);
    }
}

const Coupling& System::coupling() const {
    GEMSEM_ASSERT(cluster_.coupling != nullptr);
    if (!coupling_) coupling_ = cluster_.coupling->make_coupling(*this);
    return *coupling_;
}

void System::assemble(ComplexView matrix) const {
    GEMSEM_ASSERT(matrix.rows == cluster_.unknowns && matrix.columns == cluster_.unknowns);
    const auto place = [&](Index target, Index source) {
        return cluster_.unknowns_of(target, matrix)
            .middle_columns(cluster_.members[source].first_unknown, cluster_.shape_of(source).unknowns);
    };
    for (Index b = 0; b < cluster_.size(); ++b) {
        blocks_[cluster_.members[b].shape].system.write_to(place(b, b));
    }
    for_each_link([&](const Link& link, ConstComplexView translation) {
        ComplexMatrix block;
        std::pair<double, double> block_rotations;
        for (const auto& [target, source] : link.pairs) {
            const std::pair rotations{cluster_.bodies[target].placement.rotation,
                                      cluster_.bodies[source].placement.rotation};
            if (block.rows() == 0 || rotations != block_rotations) {
                ComplexMatrix local(translation);
                rotate_both(local, rotations.first, -rotations.second);
                block =
                    blocks_[link.target_shape].forcing.times(blocks_[link.source_shape].outgoing.right_multiply(local));
                negate(block);
                block_rotations = rotations;
            }
            copy(block.view(), place(target, source));
        }
    });
    for (Index l = 0; l < std::ssize(cluster_.direct_links); ++l) {
        for (const auto& [target, source] : cluster_.direct_links[l].pairs) {
            copy(direct_block(l).view(), place(target, source));
            negate(place(target, source));
        }
    }
}

const ComplexMatrix& System::direct_block(Index link) const {
    if (direct_blocks_.empty()) {
        std::vector<ComplexMatrix> blocks(cluster_.direct_links.size());
        parallel_for(std::ssize(blocks), [&](Index l) {
            const DirectLink& direct = cluster_.direct_links[l];
            blocks[l] = direct.block(k_);
            GEMSEM_ASSERT(blocks[l].rows() == cluster_.shape_of(direct.pairs.front().first).unknowns);
            GEMSEM_ASSERT(blocks[l].columns() == cluster_.shape_of(direct.pairs.front().second).unknowns);
        });
        direct_blocks_ = std::move(blocks);
    }
    return direct_blocks_[link];
}

ComplexMatrix System::interact(ConstComplexView x, Form form) const {
    const bool is_plain = form == Form::plain;
    ComplexMatrix result =
        is_plain ? force(translate(radiate(x, form), form), form) : radiate(translate(force(x, form), form), form);
    for (Index l = 0; l < std::ssize(cluster_.direct_links); ++l) {
        for (const auto& [target, source] : cluster_.direct_links[l].pairs) {
            kernels::add_product(direct_block(l), cluster_.unknowns_of(is_plain ? source : target, x),
                                 cluster_.unknowns_of(is_plain ? target : source, result.view()), form);
        }
    }
    return result;
}

ComplexMatrix System::times(ConstComplexView x, Form form) const {
    ComplexMatrix result = interact(x, form);
    negate(result);
    for (Index b = 0; b < cluster_.size(); ++b) {
        const Block& own = blocks_[cluster_.members[b].shape].system;
        own.add_product(cluster_.unknowns_of(b, x), cluster_.unknowns_of(b, result.view()), form);
    }
    return result;
}

void System::for_each_link(const LinkVisitor& visit) const {
    if (cluster_.size() < 2) return;
    if (cluster_.coupling->method() == CouplingMethod::pairwise) {
        return static_cast<const PairwiseCoupling&>(coupling()).for_each_link(visit);
    }
    for (const Link& link : list_links(cluster_)) visit(link, link_translation(*this, link));
}

ComplexMatrix System::translate(ConstComplexView x, Form form) const {
    GEMSEM_ASSERT(x.rows == cluster_.orders && form != Form::adjoint);
    return form == Form::plain ? coupling().arriving(x) : transposed_product(cluster_, coupling(), x);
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

ComplexMatrix System::interior_coefficients(ConstComplexView x, Form form) const {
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
            .interior = listed(interior_coefficients(as_column(unknowns), Form::plain)),
            .unknowns = {unknowns.begin(), unknowns.end()}};
}

}  // namespace gemsem
