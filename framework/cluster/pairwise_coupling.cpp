#include "cluster/pairwise_coupling.hpp"

#include "cluster/graf.hpp"

namespace gemsem {

ComplexMatrix link_translation(const System& system, const Link& link) {
    return outgoing_to_arriving(system.k(), link.offset, system.scale(link.target_shape),
                                system.scale(link.source_shape));
}

PairwiseCoupling::PairwiseCoupling(const System& system, std::span<const Link> links)
    : cluster_(system.cluster()), links_(links) {
    for (const Link& link : links) translations_.push_back(link_translation(system, link));
}

ComplexMatrix PairwiseCoupling::arriving(ConstComplexView outgoing) const {
    const Index columns = outgoing.columns;
    ComplexMatrix result(cluster_.orders, columns);
    ComplexMatrix sent;
    ComplexMatrix received;
    // All pairs of a link take one matrix product.
    for_each_link([&](const Link& link, ConstComplexView translation) {
        const Index count = std::ssize(link.pairs);
        sent.reset(translation.columns, count * columns);
        received.reset(translation.rows, count * columns);
        for (Index p = 0; p < count; ++p) {
            copy(cluster_.orders_of(link.pairs[p].second, outgoing), sent.view().middle_columns(p * columns, columns));
        }
        kernels::add_product(translation, sent, received);
        for (Index p = 0; p < count; ++p) {
            add_to(received.view().middle_columns(p * columns, columns),
                   cluster_.orders_of(link.pairs[p].first, result.view()));
        }
    });
    return result;
}

void PairwiseCoupling::for_each_link(const LinkVisitor& visit) const {
    for (std::size_t l = 0; l < links_.size(); ++l) visit(links_[l], translations_[l]);
}

}  // namespace gemsem
