#include "methods/harmonic/pressure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "gemsem/bessel.hpp"
#include "model/absorption.hpp"
#include "model/body_index.hpp"

namespace gemsem {
namespace {

/// Below this share of its terms, a sum of waves is rounding noise: their phases may be some hundred radians.
constexpr double cancellation_limit = 1e-13;
/// An error of this share of the field moves its level by about 1 dB.
constexpr double one_decibel = 0.12;

Complex source_potential(const Source& source, double k, Point point) {
    if (const auto* line = std::get_if<LineSource>(&source)) {
        return imaginary_unit / 4.0 * low_orders(k * length(point - line->position)).h0;
    }
    const auto& plane = std::get<PlaneWave>(source);
    return std::polar(1.0, k * dot(polar_point(1, plane.direction), point - plane.through));
}

void add_insertion_loss(Run& run, HarmonicResults& harmonic) {
    const Case& problem = run.problem;
    const std::vector<Point>& probes = problem.probes.points;
    harmonic.insertion_loss.reset(std::ssize(probes), std::ssize(harmonic.omega));
    double least_unresolved = std::numeric_limits<double>::infinity();
    for (Index j = 0; j < std::ssize(harmonic.omega); ++j) {
        const double omega = harmonic.omega[j];
        const std::vector<Complex> factors = harmonic_factors(problem.incident, omega, problem.medium);
        for (Index p = 0; p < std::ssize(probes); ++p) {
            Complex free_field = 0;
            double terms = 0;
            for (std::size_t n = 0; n < factors.size(); ++n) {
                const Complex term =
                    factors[n] * source_potential(problem.incident[n].source, omega / problem.medium.speed, probes[p]);
                free_field += term;
                terms += std::abs(term);
            }
            // Both as potentials in the surrounding fluid.
            const double without = std::abs(free_field);
            const double with = std::abs(harmonic.pressure(p, j)) / (omega * problem.medium.density);
            const bool defined = without > cancellation_limit * terms && with > cancellation_limit * terms;
            const double loss = defined ? 20 * std::log10(without / with) : std::numeric_limits<double>::quiet_NaN();
            harmonic.insertion_loss(p, j) = loss;
            if (defined && one_decibel * with < harmonic.error_estimate * terms) {
                least_unresolved = std::min(least_unresolved, loss);
            }
        }
    }
    if (!problem.si_units || std::isinf(least_unresolved)) return;
    run.warn(
        "insertion-loss-unresolved",
        fmt::format("Where the insertion loss is {:.0f} dB or more, the field may be so weak that its error moves the "
                    "level by over 1 dB. Give a smaller tolerance.",
                    std::floor(least_unresolved)));
}

}  // namespace

HarmonicPressure::HarmonicPressure(const Case& problem, std::span<const Point> points) : problem_(problem) {
    const BodyIndex index(problem.bodies);
    for (Index i = 0; i < std::ssize(points); ++i) {
        const Location location = index.locate(points[i]);
        if (location.material.kind == Material::Kind::own_fluid) in_bodies_.push_back({i, points[i], location});
    }
}

std::vector<Complex> HarmonicPressure::operator()(double omega, std::span<const Complex> potential) const {
    std::vector<Complex> pressure(potential.begin(), potential.end());
    for (Complex& value : pressure) value *= Complex(0, omega * problem_.medium.density);
    for (const auto& [index, point, location] : in_bodies_) {
        pressure.at(index) *= fluid_at(problem_.bodies, location, point, omega / problem_.medium.speed).density;
    }
    return pressure;
}

void add_probe_pressures(Run& run, HarmonicResults& harmonic) {
    const HarmonicPressure pressure(run.problem, run.problem.probes.points);
    harmonic.pressure = harmonic.potential;
    for (Index j = 0; j < std::ssize(harmonic.omega); ++j) {
        std::ranges::copy(pressure(harmonic.omega[j], harmonic.potential.column(j)),
                          harmonic.pressure.column(j).begin());
    }
    add_insertion_loss(run, harmonic);
}

}  // namespace gemsem
