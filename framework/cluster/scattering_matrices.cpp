#include "cluster/scattering_matrices.hpp"

#include "gemsem/assert.hpp"

namespace gemsem {

ScatteringMatrices::ScatteringMatrices(const System& system, std::span<const Lu> inverses)
    : cluster_(system.cluster()) {
    GEMSEM_ASSERT(inverses.size() == cluster_.shapes.size());
    for (Index s = 0; s < std::ssize(inverses); ++s) {
        ComplexMatrix unknowns = system.blocks(s).forcing.entries();
        inverses[s].solve(unknowns);
        matrices_.emplace_back(system.blocks(s).outgoing.times(unknowns));
    }
    for (Index b = 0; b < cluster_.size(); ++b) {
        const Index shape = cluster_.members[b].shape;
        const double rotation = cluster_.bodies[b].placement.rotation;
        if (rotation == 0 || matrices_[shape].is_diagonal()) {
            matrix_of_body_.push_back(shape);
            continue;
        }
        ComplexMatrix entries = matrices_[shape].entries();
        rotate_both(entries, -rotation, rotation);
        matrix_of_body_.push_back(std::ssize(matrices_));
        matrices_.emplace_back(std::move(entries));
    }
}

double ScatteringMatrices::weight(Index body, int n) const {
    constexpr double least = 1e-50;  // so that one weight may be divided by another
    const ConstComplexView entries = of(body).entries();
    const Index row = entries.rows / 2 + n;
    const double size =
        frobenius_norm(of(body).is_diagonal() ? entries.block(row, row, 1, 1) : entries.middle_rows(row, 1));
    return std::max(std::sqrt(size), least);
}

ComplexMatrix ScatteringMatrices::times(ConstComplexView x, Form form) const {
    ComplexMatrix result(x.rows, x.columns);
    for (Index b = 0; b < cluster_.size(); ++b) {
        of(b).add_product(cluster_.orders_of(b, x), cluster_.orders_of(b, result.view()), form);
    }
    return result;
}

}  // namespace gemsem
