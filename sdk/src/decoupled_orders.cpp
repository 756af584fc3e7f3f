#include "gemsem/decoupled_orders.hpp"

#include "gemsem/assert.hpp"
#include "gemsem/matrix.hpp"

namespace gemsem {
namespace {

/// Copies blocks that stand side by side to the diagonal of `whole`.
void place_on_diagonal(ConstComplexView blocks, ComplexView whole) {
    const Index count = whole.rows / blocks.rows;
    GEMSEM_ASSERT(count * blocks.rows == whole.rows && blocks.columns == whole.columns && whole.columns % count == 0);
    const Index width = whole.columns / count;
    for (Index i = 0; i < count; ++i) {
        copy(blocks.middle_columns(i * width, width), whole.block(i * blocks.rows, i * width, blocks.rows, width));
    }
}

}  // namespace

void expand_order_blocks(const DecoupledOrders& solver, Complex k, const Blocks& blocks) {
    const Index unknowns = blocks.forcing.rows;
    const Index orders = blocks.forcing.columns;
    GEMSEM_ASSERT(unknowns % orders == 0);
    ComplexMatrix system(unknowns / orders, unknowns);
    ComplexMatrix forcing(unknowns / orders, orders);
    ComplexMatrix outgoing(1, unknowns);
    solver.order_blocks(k, {system, forcing, outgoing});
    place_on_diagonal(system, blocks.system);
    place_on_diagonal(forcing, blocks.forcing);
    place_on_diagonal(outgoing, blocks.outgoing);
}

void expand_order_interior(const DecoupledOrders& solver, Complex k, ComplexView coefficients) {
    ComplexMatrix interior(1, coefficients.columns);
    solver.order_interior(k, interior);
    place_on_diagonal(interior, coefficients);
}

}  // namespace gemsem
