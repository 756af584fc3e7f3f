#include "cluster/multiple_scattering.hpp"

#include "cluster/fast/lattice_coupling.hpp"
#include "cluster/fast/skeleton_response.hpp"
#include "cluster/strong_orders.hpp"
#include "gemsem/assert.hpp"
#include "support/memory.hpp"

namespace gemsem {
namespace {

/// Up to this many coefficients a factorisation of all is cheaper than any iteration.
constexpr Index most_rows_always_direct = 80;
/// A factorisation of all orders costs about as much as one iterative solve for this many rows.
constexpr Index rows_per_iterative_solve = 40;
/// A factorisation of the strong orders gains a digit in a few steps. If this many do not do, a better one is cheaper.
constexpr Index factorised_steps = 60;

/// The periodic response keeps a grid for each pair of orders, so their number is bounded.
constexpr int most_periodic_order = 8;

/// A skeleton costs about as many steps as this times the square root of the number of bodies: fewer for the multipole
/// method, whose steps are dearer. So many are worth spending to avoid it.
Index steps_worth_a_skeleton(const Cluster& cluster) {
    const double factor = cluster.coupling->method() == CouplingMethod::lattice ? 10 : 1.2;
    return static_cast<Index>(factor * std::sqrt(cluster.size()));
}

/// x - term, for one column.
ComplexMatrix subtracted(ConstComplexView x, ComplexMatrix term) {
    for (Index i = 0; i < x.rows; ++i) term(i, 0) = x(i, 0) - term(i, 0);
    return term;
}

/// (I - G T)^-1 = I + Q T, with the response Q = (I - G T)^-1 G. So an approximate Q gives a preconditioner.
class ResponseInverse final : public Preconditioner {
public:
    ResponseInverse(const Cluster& cluster, const ScatteringMatrices& scattering,
                    std::shared_ptr<const Coupling> response)
        : cluster_(cluster), scattering_(scattering), response_(std::move(response)) {}

    void apply(ComplexView b, Form form) const override {
        const ComplexMatrix others = form == Form::plain
                                         ? response_->arriving(scattering_.times(b, form))
                                         : scattering_.times(transposed_product(cluster_, *response_, b), form);
        add_to(others, b);
    }

private:
    const Cluster& cluster_;
    const ScatteringMatrices& scattering_;
    std::shared_ptr<const Coupling> response_;
};

class SkeletonFactors final : public Factorisation {
public:
    SkeletonFactors(const Cluster& cluster, const ScatteringMatrices& scattering,
                    const std::shared_ptr<const SkeletonResponse>& response)
        : inverse_(cluster, scattering, response), log_modulus_(response->log_determinant().real()) {}

    void apply(ComplexView b, Form form) const override { inverse_.apply(b, form); }
    double log_modulus() const override { return log_modulus_; }

private:
    ResponseInverse inverse_;
    double log_modulus_;
};

/// Null if they do not fit in memory.
std::shared_ptr<const Factorisation> skeleton_factors(const System& system, const ScatteringMatrices& scattering,
                                                      SkeletonAccuracy accuracy) {
    const std::shared_ptr<const SkeletonResponse> response = make_skeleton_response(system, scattering, accuracy);
    return response ? std::make_shared<SkeletonFactors>(system.cluster(), scattering, response) : nullptr;
}

/// What a large cluster tries before it factorises anything.
std::shared_ptr<const Preconditioner> cheap_preconditioner(const System& system, const ScatteringMatrices& scattering) {
    const Cluster& cluster = system.cluster();
    if (cluster.coupling->method() != CouplingMethod::lattice || !suits_fft(system)) {
        return std::make_shared<NoPreconditioner>();
    }
    const auto& plan = static_cast<const LatticePlan&>(*cluster.coupling);
    const Index largest = std::ranges::max_element(cluster.bodies, {}, &PlacedBody::radius) - cluster.bodies.begin();
    // Two of the largest body may not fit on neighbouring sites.
    const double distance = std::max(length(plan.lattice().steps[0]), 2 * cluster.bodies[largest].radius);
    const int order = strong_order(system, scattering, {largest, largest}, {distance, 0}, weak_coupling);
    return std::make_shared<ResponseInverse>(
        cluster, scattering, plan.make_periodic_response(system, scattering, std::min(order, most_periodic_order)));
}

}  // namespace

MultipleScattering::MultipleScattering(const System& system, std::span<const BlockLu> inverses)
    : system_(system),
      scattering_(system, inverses),
      solver_([this](ConstComplexView x, Form form) { return apply(x, form); }, stages(),
              system.cluster().residual_tolerance()) {
    // Without damping, a resonance would magnify the errors.
    if (system.cluster().coupling->method() != CouplingMethod::lattice || system.k().imag() <= 0) return;
    solver_.use_inexact_products([this](ConstComplexView x, Form form, double error) {
        if (form != Form::plain) return apply(x, form);
        return subtracted(x, system_.coupling().arriving_within(scattering_.times(x, form), error));
    });
}

std::shared_ptr<const Factorisation> MultipleScattering::strong_order_factors() const {
    if (strong_order_factors_) return strong_order_factors_;
    const Cluster& cluster = system_.cluster();
    if (cluster.coupling->method() != CouplingMethod::pairwise) {
        strong_order_factors_ = skeleton_factors(system_, scattering_, coarse_skeleton);
        return strong_order_factors_;
    }
    const std::vector<int> orders =
        cluster.orders <= most_rows_always_direct ? all_orders(cluster) : strong_orders(system_);
    if (fits_in_memory(coefficient_count(cluster, orders))) {
        strong_order_factors_ = std::make_shared<LowOrderLu>(system_, scattering_, orders);
    }
    return strong_order_factors_;
}

std::vector<LinearSolver::Stage> MultipleScattering::stages() const {
    using Made = std::shared_ptr<const Preconditioner>;
    const Cluster& cluster = system_.cluster();
    const auto cheap = [this]() -> Made {
        return strong_order_factors_ ? nullptr : cheap_preconditioner(system_, scattering_);
    };
    const auto strong = [this]() -> Made { return strong_order_factors(); };
    const auto fine = [this]() -> Made { return skeleton_factors(system_, scattering_, fine_skeleton); };
    const auto whole = [this]() -> Made {
        if (strong_order_factors_ && strong_order_factors_->is_exact()) return strong_order_factors_;
        if (!fits_in_memory(system_.cluster().orders)) return nullptr;
        return std::make_shared<LowOrderLu>(system_, scattering_, all_orders(system_.cluster()));
    };
    if (cluster.coupling->method() == CouplingMethod::pairwise) return {{strong, factorised_steps}, {whole}};
    return {
        {cheap, steps_worth_a_skeleton(cluster)}, {strong, factorised_steps}, {fine, 2 * factorised_steps}, {whole}};
}

ComplexMatrix MultipleScattering::apply(ConstComplexView x, Form form) const {
    return subtracted(x, form == Form::plain ? system_.translate(scattering_.times(x, form), form)
                                             : scattering_.times(system_.translate(x, form), form));
}

void MultipleScattering::solve(ComplexView b, Form form) {
    GEMSEM_ASSERT(b.rows == system_.cluster().orders);
    if (b.columns > 1 && rows_per_iterative_solve * b.columns > b.rows) solver_.skip_to_last_stage();
    solver_.solve(b, form);
}

double MultipleScattering::log_modulus() const {
    const std::shared_ptr<const Factorisation> factors = strong_order_factors();
    if (!factors) {
        throw OutOfMemory(
            "out of memory: the real axis needs a factorisation of all bodies, to find their sharp resonances. Try "
            "gem.path = \"damped\", or fewer --threads.");
    }
    return factors->log_modulus();
}

}  // namespace gemsem
