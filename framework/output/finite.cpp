#include "output/finite.hpp"

#include <fmt/format.h>

#include "model/wall_trace.hpp"
#include "support/finite.hpp"

namespace gemsem {
namespace {

[[noreturn]] void fail(std::string_view quantity, std::string_view place = "") {
    throw std::runtime_error(
        fmt::format("{} is not finite{}, so no result is given. Check that the case's numbers are of a sensible size, "
                    "and any plugin of your own with `gemsem check-plugin`.",
                    quantity, place));
}

void require_solid(std::string_view quantity, const Case& problem, const BodyIndex& bodies, Point point) {
    if (problem.ground) {
        // On the ground, a body that stands there covers the point.
        const double height = point.y - problem.ground->y;
        const auto may_cover = [&](const PlacedBody& placed) { return height <= no_gap * placed.radius; };
        if (height < 0 || std::ranges::any_of(problem.bodies, may_cover)) return;
    }
    if (bodies.locate(point).material.kind == Material::Kind::solid) return;
    fail(quantity, fmt::format(" at ({:g}, {:g})", point.x, point.y));
}

template <class Values>
void check_all(std::string_view quantity, const Values& values) {
    if (!std::ranges::all_of(values, is_finite)) fail(quantity);
}

/// The matrix has a row per probe.
template <class Value>
void check_probes(std::string_view quantity, const Matrix<Value>& values, const Case& problem) {
    const BodyIndex bodies(problem.bodies);
    for (Index p = 0; p < values.rows(); ++p) {
        Index j = 0;
        while (j < values.columns() && is_finite(values(p, j))) ++j;
        if (j < values.columns()) require_solid(quantity, problem, bodies, problem.probes.points[p]);
    }
}

void check_harmonic(const HarmonicResults& harmonic, const Case& problem) {
    check_probes("the harmonic potential", harmonic.potential, problem);
    check_probes("the harmonic pressure", harmonic.pressure, problem);
    check_all("the far field", harmonic.far_field.values());
    for (const auto* force : {&harmonic.force_x, &harmonic.force_y}) check_all("a force", force->values());
    check_all("a cross section", harmonic.cross_section);
    check_all("the optical theorem's residual", harmonic.optical_residual);
    if (!is_finite(harmonic.error_estimate)) fail("the harmonic stage's error estimate");
}

void check_gem(const GemResults& gem, const Case& problem) {
    check_probes("the GEM's potential", gem.traces.potential, problem);
    check_probes("the GEM's pressure", gem.traces.pressure, problem);
    check_all("the GEM's spectrum", gem.spectrum);
    const ErrorEstimate& error = gem.error_estimate;
    check_all("the GEM's error estimate", std::vector{error.band_limit, error.orders, error.space, error.frequency,
                                                      error.total, gem.peak, gem.initial_error.value_or(0)});
}

}  // namespace

void require_finite(const Results& results, const Case& problem) {
    if (results.harmonic) check_harmonic(*results.harmonic, problem);
    if (results.resonances) {
        for (const Resonance& resonance : results.resonances->found) {
            if (!is_finite(resonance.omega) || !is_finite(resonance.residual)) fail("a resonance");
        }
    }
    if (results.gem) check_gem(*results.gem, problem);
    if (results.sem) {
        check_probes("the SEM's potential", results.sem->traces.potential, problem);
        check_probes("the SEM's pressure", results.sem->traces.pressure, problem);
    }
    for (const auto* difference : {&results.probe_difference, &results.snapshot_difference}) {
        check_all("the difference between the GEM and the SEM", *difference);
    }
}

template <class Value>
void FiniteFields::check(std::string_view quantity, std::span<const Value> values) {
    const Grid& points = problem_.grid;
    known_solid_.resize(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (is_finite(values[i]) || known_solid_[i]) continue;
        require_solid(quantity, problem_, bodies_, {points.x[i % points.x.size()], points.y[i / points.x.size()]});
        known_solid_[i] = true;
    }
}

void FiniteFields::grid(std::span<const double> x, std::span<const double> y, std::span<const double> times) {
    next_.grid(x, y, times);
}

void FiniteFields::snapshot(Method method, Index time, std::span<const double> potential) {
    check(method == Method::gem ? "a snapshot of the GEM" : "a snapshot of the SEM", potential);
    next_.snapshot(method, time, potential);
}

void FiniteFields::pressure_snapshot(Method method, Index time, std::span<const double> pressure) {
    check("a snapshot of the pressure", pressure);
    next_.pressure_snapshot(method, time, pressure);
}

void FiniteFields::harmonic_pressure(Index frequency, std::span<const Complex> pressure) {
    check("the harmonic pressure", pressure);
    next_.harmonic_pressure(frequency, pressure);
}

void FiniteFields::mode(Index mode, Complex omega, std::span<const Complex> potential) {
    check(fmt::format("mode {}", mode), potential);
    next_.mode(mode, omega, potential);
}

void FiniteFields::harmonic(Index frequency, double omega, std::span<const Complex> potential) {
    check(fmt::format("the harmonic field for omega = {:g}", omega), potential);
    next_.harmonic(frequency, omega, potential);
}

}  // namespace gemsem
