// A lone body takes the regular wave J_n exp(in theta) to the outgoing waves sum_m T_mn H_m exp(im theta), with
// T = C M^-1 B / (h_m h_n). It conserves energy if S = I + 2T is unitary, and 1 - |S e_n|^2 is the fraction lost.
#include "model/absorption.hpp"

#include <fmt/core.h>

#include <set>

#include "gemsem/bessel.hpp"
#include "gemsem/linalg.hpp"
#include "model/error_budget.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// The wavenumbers tried, as fractions of the largest. A causal loss has tails that reach beyond its own band.
constexpr double trial_fractions[] = {0.013, 0.057, 0.17, 0.31, 0.47, 0.63, 0.81, 1};
/// The trial solver is asked for this share of the loss that counts, so that its own error is not taken for one.
constexpr double solver_share = 0.01;
/// Below this, a loss cannot be told from the rounding in a solver.
constexpr double least_measurable_loss = 1e-10;

/// The least and the largest fraction of energy lost, over the arriving orders.
Interval energy_loss(const Solver& solver, double k, double radius, int order) {
    const Index orders = 2 * order + 1;
    ComplexMatrix system(solver.unknowns(), solver.unknowns());
    ComplexMatrix forcing(solver.unknowns(), orders);
    ComplexMatrix outgoing(orders, solver.unknowns());
    solver.blocks(k, {system, forcing, outgoing});
    Lu(std::move(system)).solve(forcing);
    const ComplexMatrix scaled = product(outgoing, forcing);

    const BesselSequence bessel(k * radius, order);
    std::vector<Complex> inverse_scales;
    for (int n = -order; n <= order; ++n) {
        const int degree = std::abs(n);
        inverse_scales.push_back(BesselSequence::unscale(1.0 / bessel.scaled_h2(degree), -bessel.exponent(degree)));
    }
    Interval loss;
    for (Index n = 0; n < orders; ++n) {
        double lost = 1;
        for (Index m = 0; m < orders; ++m) {
            lost -= std::norm((m == n ? 1.0 : 0.0) + 2.0 * inverse_scales[m] * scaled(m, n) * inverse_scales[n]);
        }
        loss = {std::min(loss.low, lost), std::max(loss.high, lost)};
    }
    return loss;
}

bool is_measured_to_absorb(const PlacedBody& placed, double wavenumber, double allowed) {
    const double tolerance = solver_share * allowed;
    const int order = std::max(2, placed.body->order(wavenumber, tolerance) + 1);
    const std::unique_ptr<const Solver> solver(placed.body->make_solver({wavenumber, tolerance, order, {}}));
    if (!solver || solver->unknowns() < 1) blame_plugin(placed.type, "made a solver without unknowns");
    // A solver that misses its tolerance may gain as well as lose. Only a plain gain is laid to the body.
    constexpr double plain_gain = 1e-3;
    Interval loss;
    for (const double fraction : trial_fractions) {
        const Interval here = energy_loss(*solver, fraction * wavenumber, placed.radius, order);
        loss = {std::min(loss.low, here.low), std::max(loss.high, here.high)};
    }
    if (-loss.low > std::max(plain_gain, allowed)) {
        blame_plugin(placed.type, fmt::format("gives energy: {} returns a wave with {:.3g} times its energy. Run "
                                              "`gemsem check-plugin` on it",
                                              placed.name, 1 - loss.low));
    }
    return loss.high > allowed;
}

}  // namespace

bool declares_absorption(const PlacedBody& placed) {
    return call_plugin(placed.type, [&] {
        const auto* losses = placed.body->optional<Losses>();
        return losses != nullptr && losses->absorbs();
    });
}

std::optional<Absorber> find_absorber(const Case& problem, double wavenumber) {
    for (Index b = 0; b < std::ssize(problem.bodies); ++b) {
        if (declares_absorption(problem.bodies[b])) return Absorber{b};
    }
    const double allowed = std::max(ErrorBudget{problem.tolerance}.bodies(), least_measurable_loss);
    std::set<std::pair<std::string, std::vector<double>>> measured;
    for (Index b = 0; b < std::ssize(problem.bodies); ++b) {
        const PlacedBody& placed = problem.bodies[b];
        const bool absorbs = call_plugin(placed.type, [&] {
            if (placed.body->optional<Losses>() != nullptr) return false;
            const std::span<const double> shape = placed.body->shape();
            const bool is_new = measured.emplace(placed.type, std::vector(shape.begin(), shape.end())).second;
            return (is_new || shape.empty()) && is_measured_to_absorb(placed, wavenumber, allowed);
        });
        if (absorbs) return Absorber{b, false};
    }
    return {};
}

std::string describe_absorber(const Case& problem, const Absorber& absorber) {
    const PlacedBody& placed = problem.bodies[absorber.body];
    if (absorber.declared) return placed.name + " absorbs";
    return fmt::format("{} absorbs, though its plugin '{}' does not say so through {}", placed.name, placed.type,
                       Losses::id);
}

ComplexFluid fluid_at(std::span<const PlacedBody> bodies, const Location& location, Point point, Complex k) {
    const ComplexFluid constant{location.material.index, location.material.density};
    if (location.material.kind != Material::Kind::own_fluid) return constant;
    const PlacedBody& placed = bodies[location.body];
    return call_plugin(placed.type, [&] {
        const auto* losses = placed.body->optional<Losses>();
        return losses != nullptr ? losses->fluid(placed.to_local(point), k) : constant;
    });
}

}  // namespace gemsem
