// An optional interface of a Solver whose orders do not mix, as those of any body of revolution about its centre.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

/// Says that each order n = -N..N has u = unknowns() / (2N + 1) unknowns of its own, from (n + N) u on, and that
/// M, B, C and D join nothing of two orders. The host then asks for their diagonal blocks alone, and its work for each
/// wavenumber grows with N instead of N^2 or N^3. An order that needs fewer unknowns fills M with rows of the identity.
///
/// The views arrive filled with zeros, and hold the blocks of all orders side by side. Both functions are concurrent.
class DecoupledOrders {
public:
    static constexpr std::string_view id = "gemsem.decoupled-orders/1";

    /// M is u x unknowns, B is u x (2N + 1), and C is 1 x unknowns.
    virtual void order_blocks(Complex k, const Blocks& blocks) const = 0;
    /// D is 1 x unknowns. It is asked for only where BesselField::interior would be.
    virtual void order_interior(Complex k, ComplexView coefficients) const = 0;

protected:
    ~DecoupledOrders() = default;
};

/// Solver::blocks and BesselField::interior, for a solver that has this interface.
void expand_order_blocks(const DecoupledOrders& solver, Complex k, const Blocks& blocks);
void expand_order_interior(const DecoupledOrders& solver, Complex k, ComplexView coefficients);

}  // namespace gemsem
