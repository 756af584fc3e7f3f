#include "gemsem/transition.hpp"

#include <algorithm>
#include <functional>
#include <limits>

#include "gemsem/assert.hpp"
#include "gemsem/bessel.hpp"
#include "gemsem/decoupled_orders.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem {
namespace {

/// C M^-1 B
ComplexMatrix scaled_transition(const Solver& solver, Complex k, Index orders) {
    ComplexMatrix system(solver.unknowns(), solver.unknowns());
    ComplexMatrix forcing(solver.unknowns(), orders);
    ComplexMatrix outgoing(orders, solver.unknowns());
    solver.blocks(k, {system, forcing, outgoing});
    Lu(std::move(system)).solve(forcing);
    return product(outgoing, forcing);
}

ComplexMatrix transition_by_orders(const DecoupledOrders& solver, Complex k, Index orders, Index per_order) {
    ComplexMatrix system(per_order, per_order * orders);
    ComplexMatrix forcing(per_order, orders);
    ComplexMatrix outgoing(1, per_order * orders);
    solver.order_blocks(k, {system, forcing, outgoing});
    ComplexMatrix transition(orders, orders);
    for (Index n = 0; n < orders; ++n) {
        const ComplexView unknowns = forcing.view().middle_columns(n, 1);
        Lu(ComplexMatrix(system.view().middle_columns(n * per_order, per_order))).solve(unknowns);
        transition(n, n) = product(outgoing.view().middle_columns(n * per_order, per_order), unknowns)(0, 0);
    }
    return transition;
}

/// Largest first.
std::vector<double> singular_values(ConstComplexView a) {
    if (!is_diagonal(a)) return svd(a).values;
    std::vector<double> values(a.rows);
    for (Index n = 0; n < a.rows; ++n) values[n] = std::abs(a(n, n));
    std::ranges::sort(values, std::greater());
    return values;
}

}  // namespace

ComplexMatrix transition_matrix(const Solver& solver, Complex k, double radius, int order) {
    const Index orders = 2 * order + 1;
    const auto* decoupled = solver.unknowns() % orders == 0 ? solver.optional<DecoupledOrders>() : nullptr;
    ComplexMatrix transition = decoupled != nullptr
                                   ? transition_by_orders(*decoupled, k, orders, solver.unknowns() / orders)
                                   : scaled_transition(solver, k, orders);

    const BesselSequence bessel(k * radius, order);
    std::vector<Complex> inverse_scales(orders);
    for (int n = 0; n <= order; ++n) {
        inverse_scales[order + n] = BesselSequence::unscale(1.0 / bessel.scaled_h2(n), -bessel.exponent(n));
        inverse_scales[order - n] = inverse_scales[order + n];
    }
    for (Index n = 0; n < orders; ++n) {
        for (Index m = 0; m < orders; ++m) transition(m, n) *= inverse_scales[m] * inverse_scales[n];
    }
    return transition;
}

Interval absorbed_fractions(ConstComplexView transition) {
    GEMSEM_ASSERT(transition.rows == transition.columns && transition.rows > 0);
    constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
    if (!std::isfinite(largest_entry(transition))) return {not_a_number, not_a_number};
    ComplexMatrix scattering(transition);
    for (Complex& entry : scattering.values()) entry *= 2;
    for (Index n = 0; n < scattering.rows(); ++n) scattering(n, n) += 1;
    const std::vector<double> gains = singular_values(scattering);
    return {1 - gains.front() * gains.front(), 1 - gains.back() * gains.back()};
}

// J_n(i x) = i^n I_n(x) and H_m(i x) = (2 / pi) i^(-m - 1) K_m(x), by DLMF 10.27.6 and 10.27.8. Between the real
// functions I and K, the matrix of a real operator is conjugated by reversing the orders.
double causality_defect(ConstComplexView transition) {
    GEMSEM_ASSERT(transition.rows == transition.columns && transition.rows % 2 == 1);
    const Index order = transition.rows / 2;
    const auto real_form = [&](Index m, Index n) {
        return transition(order + m, order + n) * std::polar(1.0, -pi / 2 * (std::abs(m) + std::abs(n) + 1));
    };
    double defect = 0;
    for (Index n = -order; n <= order; ++n) {
        for (Index m = -order; m <= order; ++m) {
            defect = std::max(defect, std::abs(real_form(m, n) - std::conj(real_form(-m, -n))));
        }
    }
    const double size = largest_entry(transition);
    return size == 0 ? 0 : defect / size;
}

}  // namespace gemsem
