// A body that does not say whether it absorbs is solved alone. It conserves energy if its scattering matrix is unitary.
#include "model/absorption.hpp"

#include <fmt/format.h>

#include <set>

#include "gemsem/damping.hpp"
#include "gemsem/transition.hpp"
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

/// A solver that misses its tolerance may seem to gain energy. Only a gain above this is laid to the body.
constexpr double plain_gain = 1e-3;

bool is_measured_to_absorb(const Case& problem, const PlacedBody& placed, double wavenumber) {
    const double allowed = std::max(ErrorBudget{problem.tolerance}.bodies(), least_measurable_loss);
    const double tolerance = solver_share * allowed;
    const int order = std::max(2, placed.body->order(wavenumber, tolerance) + 1);
    const std::unique_ptr<const Solver> solver(placed.body->make_solver({wavenumber, tolerance, order, {}}));
    if (!solver || solver->unknowns() < 1) blame_plugin(placed.type, "made a solver without unknowns");
    const auto transition = [&](Complex k) { return transition_matrix(*solver, k, placed.radius, order); };

    Interval loss;
    for (const double fraction : trial_fractions) {
        const Interval here = absorbed_fractions(transition(fraction * wavenumber));
        loss = {std::min(loss.low, here.low), std::max(loss.high, here.high)};
    }
    if (-loss.low > std::max(plain_gain, allowed)) {
        blame_plugin(placed.type, fmt::format("gives energy: {} returns a wave with {:.4g} times its energy. Run "
                                              "`gemsem check-plugin` on it",
                                              placed.name, 1 - loss.low));
    }
    // An inexact solver gains about as often as it loses.
    constexpr double least_loss_over_gain = 10;
    if (loss.high <= std::max(allowed, -least_loss_over_gain * loss.low)) return false;

    const double sigma = std::min(wavenumber, plain_damping_limit / (placed.radius * placed.body->largest_index()));
    if ((problem.gem || problem.sem) && causality_defect(transition({0, sigma})) > allowed) {
        throw InputError(
            fmt::format("{} absorbs in a way that is not causal, so it has no solution in time. Its "
                        R"(plugin '{}' serves the stages "harmonic" and "resonances" only.)",
                        placed.name, placed.type));
    }
    return true;
}

}  // namespace

bool declares_absorption(const PlacedBody& placed) {
    return call_plugin(placed.type, [&] {
        const auto* losses = placed.body->optional<Losses>();
        return losses != nullptr && losses->absorbs();
    });
}

std::optional<Absorber> find_absorber(const Case& problem, double wavenumber) {
    // These come first, for the damped path must not take one that is not causal.
    if (const auto undeclared = find_undeclared_absorber(problem, wavenumber)) return undeclared;
    const auto declared = std::ranges::find_if(problem.bodies, declares_absorption);
    if (declared == problem.bodies.end()) return {};
    return Absorber{declared - problem.bodies.begin()};
}

std::optional<Absorber> find_undeclared_absorber(const Case& problem, double wavenumber) {
    if (wavenumber == 0) return {};
    std::optional<Absorber> first;
    std::set<std::pair<std::string, std::vector<double>>> measured;
    for (Index b = 0; b < std::ssize(problem.bodies); ++b) {
        const PlacedBody& placed = problem.bodies[b];
        const bool absorbs = call_plugin(placed.type, [&] {
            if (placed.body->optional<Losses>() != nullptr) return false;
            const std::span<const double> shape = placed.body->shape();
            const bool is_new = measured.emplace(placed.type, std::vector(shape.begin(), shape.end())).second;
            return (is_new || shape.empty()) && is_measured_to_absorb(problem, placed, wavenumber);
        });
        if (absorbs && !first) first = Absorber{b, false};
    }
    return first;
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

Rectangle wavenumber_window(const Case& problem) {
    const auto [real, imag] = problem.resonances->window;
    const double speed = problem.medium.speed;
    return {{real.low / speed, real.high / speed}, {imag.low / speed, imag.high / speed}};
}

double resonant_wavenumber(const Case& problem) {
    double wavenumber = 0;
    for (const PlacedBody& placed : problem.bodies) {
        call_plugin(placed.type, [&] {
            const auto* losses = placed.body->optional<Losses>();
            if (losses == nullptr) return;
            wavenumber = std::max(wavenumber, losses->resonant_wavenumber(wavenumber_window(problem)));
        });
    }
    return wavenumber;
}

}  // namespace gemsem
