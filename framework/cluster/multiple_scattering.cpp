#include "cluster/multiple_scattering.hpp"

#include "cluster/strong_orders.hpp"
#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

/// Up to this many coefficients a factorisation of all is cheaper than any iteration.
constexpr Index most_rows_always_direct = 80;
/// A factorisation of all orders costs about as much as one iterative solve for this many rows.
constexpr Index rows_per_iterative_solve = 40;
/// A factorisation of the strong orders gains a digit or two with each step. If this many do not do, it is no good.
constexpr Index factorised_steps = 60;

}  // namespace

MultipleScattering::MultipleScattering(const System& system, std::span<const Lu> inverses)
    : system_(system),
      scattering_(system, inverses),
      solver_([this](ConstComplexView x, Form form) { return apply(x, form); }, stages(),
              system.cluster().residual_tolerance()) {}

std::shared_ptr<const Factorisation> MultipleScattering::strong_order_factors() const {
    if (strong_order_factors_) return strong_order_factors_;
    const Cluster& cluster = system_.cluster();
    const std::vector<int> orders =
        cluster.orders <= most_rows_always_direct ? all_orders(cluster) : strong_orders(system_);
    strong_order_factors_ = std::make_shared<LowOrderLu>(system_, scattering_, orders);
    return strong_order_factors_;
}

std::vector<LinearSolver::Stage> MultipleScattering::stages() const {
    const auto whole_factors = [this]() -> std::shared_ptr<const Preconditioner> {
        if (strong_order_factors_ && strong_order_factors_->is_exact()) return strong_order_factors_;
        if (!fits_in_memory(system_.cluster().orders)) return nullptr;
        return std::make_shared<LowOrderLu>(system_, scattering_, all_orders(system_.cluster()));
    };
    return {{[this] { return strong_order_factors(); }, factorised_steps}, {whole_factors}};
}

ComplexMatrix MultipleScattering::apply(ConstComplexView x, Form form) const {
    ComplexMatrix result = form == Form::plain ? system_.translate(scattering_.times(x, form), form)
                                               : scattering_.times(system_.translate(x, form), form);
    for (Index i = 0; i < x.rows; ++i) result(i, 0) = x(i, 0) - result(i, 0);
    return result;
}

void MultipleScattering::solve(ComplexView b, Form form) {
    GEMSEM_ASSERT(b.rows == system_.cluster().orders);
    if (b.columns > 1 && rows_per_iterative_solve * b.columns > b.rows) solver_.skip_to_last_stage();
    solver_.solve(b, form);
}

double MultipleScattering::log_modulus() const {
    return strong_order_factors()->log_modulus();
}

}  // namespace gemsem
