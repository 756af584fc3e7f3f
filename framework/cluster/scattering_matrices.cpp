#include "cluster/scattering_matrices.hpp"

#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

Block scattering_matrix_of(const Shape& shape, const ShapeBlocks& blocks, const BlockLu& inverse) {
    if (shape.decoupled == nullptr) {
        ComplexMatrix unknowns = blocks.forcing.dense();
        inverse.solve(unknowns);
        return Block(blocks.outgoing.times(unknowns));
    }
    // T is diagonal, so it is its own product with a column of ones.
    ComplexMatrix unknowns = blocks.forcing.times(as_column(std::vector<Complex>(shape.orders(), 1.0)));
    inverse.solve(unknowns);
    const ComplexMatrix diagonal = blocks.outgoing.times(unknowns);
    return Block::block_diagonal({diagonal.values().data(), 1, shape.orders(), 1}, shape.orders());
}

}  // namespace

ScatteringMatrices::ScatteringMatrices(const System& system, std::span<const BlockLu> inverses)
    : cluster_(system.cluster()) {
    GEMSEM_ASSERT(inverses.size() == cluster_.shapes.size());
    for (Index s = 0; s < std::ssize(inverses); ++s) {
        matrices_.push_back(scattering_matrix_of(cluster_.shapes[s], system.blocks(s), inverses[s]));
    }
    for (Index b = 0; b < cluster_.size(); ++b) {
        const Index shape = cluster_.members[b].shape;
        const double rotation = cluster_.bodies[b].placement.rotation;
        if (rotation == 0 || matrices_[shape].is_diagonal()) {
            matrix_of_body_.push_back(shape);
            continue;
        }
        ComplexMatrix entries = matrices_[shape].dense();
        rotate_both(entries, -rotation, rotation);
        matrix_of_body_.push_back(std::ssize(matrices_));
        matrices_.emplace_back(std::move(entries));
    }
}

double ScatteringMatrices::weight(Index body, int n) const {
    constexpr double least = 1e-50;  // so that one weight may be divided by another
    return std::max(std::sqrt(of(body).row_norm(of(body).rows() / 2 + n)), least);
}

ComplexMatrix ScatteringMatrices::times(ConstComplexView x, Form form) const {
    ComplexMatrix result(x.rows, x.columns);
    for (Index b = 0; b < cluster_.size(); ++b) {
        of(b).add_product(cluster_.orders_of(b, x), cluster_.orders_of(b, result.view()), form);
    }
    return result;
}

}  // namespace gemsem
