// Whatever the case, a run that has converged is within twice its tolerance of something independent: the series for
// one cylinder, causality, or reciprocity. GEMSEM_PROPERTY_CASES sets the number of cases, and GEMSEM_PROPERTY_SEED
// the first seed.
#include <cstdlib>

#include "../methods/runs.hpp"
#include "drawn_case.hpp"
#include "model/grid.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

/// Every value that a run writes, in the units in which the case was drawn.
struct Written {
    Results results;
    std::vector<Point> points;
    RealMatrix potential;  ///< points x times
    double peak = 0;
};

Written run_drawn(const DrawnCase& drawn) {
    const Case problem = parsed_case(drawn.keys());
    Snapshots snapshots;
    Written written{solve(problem, {.fields = &snapshots}), drawn.probes};
    if (drawn.grid) {
        for (const Point point : grid_points(problem.grid))
            written.points.push_back((1 / drawn.length_unit) * point - drawn.shift);
    }
    written.potential.reset(std::ssize(written.points), std::ssize(drawn.times));
    const RealMatrix& traces = written.results.gem->traces.potential;
    copy(traces.view(), written.potential.view().middle_rows(0, traces.rows()));
    if (drawn.grid)
        copy(snapshots.frames.view(), written.potential.view().middle_rows(traces.rows(), snapshots.frames.rows()));
    for (double& value : written.potential.values()) value /= drawn.strength;
    // No pulse or bump is higher than 1, so a larger peak is not that of the solution up to the last time.
    written.peak = std::min(written.results.gem->peak / drawn.strength, 1.0);
    return written;
}

/// The earliest that anything which a body has scattered, or which `later_signal` adds, can reach a point.
double first_echo(const DrawnCase& drawn, Point point) {
    double to_bodies = std::numeric_limits<double>::infinity();
    double from_bodies = to_bodies;
    for (const Disc& disc : drawn.discs) {
        from_bodies = std::min(from_bodies, length(point - disc.centre) - disc.radius);
        for (const ExactPulse& pulse : drawn.scene.pulses) {
            const double travel =
                pulse.source ? length(disc.centre - *pulse.source) : dot(disc.centre, polar_point(1, pulse.direction));
            to_bodies = std::min(to_bodies, pulse.time - drawn.gaussian_reach() * pulse.width + travel - disc.radius);
        }
        for (const ExactBump& bump : drawn.scene.bumps) {
            const double gap = length(disc.centre - bump.centre) - disc.radius - drawn.gaussian_reach() * bump.width;
            to_bodies = std::min(to_bodies, std::max(gap, 0.0));
        }
    }
    return from_bodies > 0 ? to_bodies + from_bodies : -std::numeric_limits<double>::infinity();
}

struct Finding {
    bool converged = false;
    double error = 0;  ///< over the tolerance
};

/// With `until_echoes`, only the values that no body can have changed yet.
Finding compare_with_exact(const DrawnCase& drawn, bool until_echoes) {
    INFO(drawn.keys());
    const Written written = run_drawn(drawn);
    const RealMatrix exact = drawn.scene.potential(written.points, drawn.times);
    double error = 0;
    for (Index i = 0; i < exact.rows(); ++i) {
        for (Index j = 0; j < exact.columns(); ++j) {
            if (until_echoes && drawn.times[j] > first_echo(drawn, written.points[i])) continue;
            REQUIRE(std::isnan(written.potential(i, j)) == std::isnan(exact(i, j)));
            error = std::max(error, std::abs(written.potential(i, j) - exact(i, j)));
        }
    }
    // The plain sum of the series cannot show less, as before a pulse arrives.
    constexpr double exact_rounding = 3e-13;
    const double allowed = drawn.tolerance * written.peak + exact_rounding;
    if (written.results.converged()) CHECK(error <= 2 * allowed);
    return {written.results.converged(), error / allowed};
}

/// Pulses, bumps, or both. Returns when the first of them passes the origin.
double add_excitation(DrawnCase& drawn, double least_clearance) {
    const int kind = drawn.dice.below(5);
    double arrival = 0;
    if (kind < 4) arrival = drawn.add_pulse(kind % 2 == 0);
    if (kind < 2 && drawn.dice.chance(0.3)) drawn.add_pulse(drawn.dice.chance(0.5));
    if (kind < 3 || arrival > 40) return arrival;
    drawn.add_bump(least_clearance);
    if (drawn.dice.chance(0.25)) drawn.add_bump(least_clearance);
    return kind == 4 ? length(drawn.scene.bumps.front().centre) : arrival;
}

Finding hold_to_series(DrawnCase& drawn) {
    if (drawn.dice.chance(0.85)) drawn.add_exact_cylinder();
    drawn.add_results(add_excitation(drawn, drawn.gaussian_reach()));
    return compare_with_exact(drawn, false);
}

/// The data may touch the walls here.
Finding hold_to_causality_of_echoes(DrawnCase& drawn) {
    drawn.add_bodies();
    const double clearance = drawn.gaussian_reach() * drawn.dice.between(0.65, 1.5);
    drawn.add_results(add_excitation(drawn, clearance) - 3);
    return compare_with_exact(drawn, true);
}

/// What a signal does after the last time cannot matter, however large it is.
Finding hold_to_causality_of_signal(DrawnCase& drawn) {
    if (drawn.dice.chance(0.5)) drawn.add_exact_cylinder();
    drawn.add_results(drawn.add_pulse(drawn.dice.chance(0.3)));
    const double too_late = drawn.times.back() + 10;  // no result lies that far upstream
    const double height = drawn.dice.log_between(1, 1e8);
    const double width = drawn.dice.log_between(0.3, 3);
    const double middle = too_late + width * std::sqrt(std::log(height) + std::pow(drawn.gaussian_reach(), 2));
    const int kind = drawn.dice.below(3);
    drawn.later_signal = kind == 0   ? fmt::format(" + {}*exp(-((T - {})/{})^2)", height, middle, width)
                         : kind == 1 ? fmt::format(" + {}*erfc(({} - T)/{})*sin(2*T)", height, middle, width)
                                     : fmt::format(" + {}*exp((T - {})/{})", drawn.tolerance / 1e4, too_late, width);
    return compare_with_exact(drawn, false);
}

/// The two runs take different paths where both apply.
Finding hold_to_reciprocity(DrawnCase& drawn) {
    drawn.add_bodies();
    drawn.add_results(drawn.add_pulse(true));
    drawn.grid.reset();
    drawn.probes.resize(1);
    DrawnCase swapped = drawn;
    swapped.probes = {*drawn.scene.pulses.front().source};
    swapped.scene.pulses.front().source = drawn.probes.front();
    swapped.path = "";
    INFO(drawn.keys());
    const Written one = run_drawn(drawn);
    const Written other = run_drawn(swapped);
    const double error =
        difference(one.potential, other.potential) / (drawn.tolerance * (one.peak + other.peak) + 1e-300);
    const bool converged = one.results.converged() && other.results.converged();
    if (converged) CHECK(error <= 1);
    return {converged, error};
}

int setting(const char* name, int fallback) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stoi(text) : fallback;
}

}  // namespace

TEST_CASE("A converged run is within twice its tolerance") {
    const int count = setting("GEMSEM_PROPERTY_CASES", 48);
    const int first = setting("GEMSEM_PROPERTY_SEED", 0);
    constexpr std::array properties{hold_to_series, hold_to_causality_of_echoes,
                                    hold_to_series, hold_to_causality_of_signal,
                                    hold_to_series, hold_to_reciprocity};
    std::string unconverged;
    int converged = 0;
    double worst = 0;
    for (int seed = first; seed < first + count; ++seed) {
        CAPTURE(seed);
        DrawnCase drawn(seed);
        Finding finding;
        CHECK_NOTHROW(finding = properties[seed % properties.size()](drawn));
        if (!finding.converged) unconverged += fmt::format(" {}", seed);
        converged += finding.converged ? 1 : 0;
        if (finding.converged) worst = std::max(worst, finding.error);
    }
    fmt::print("{} of {} cases converged, with errors up to {:.2g} tolerances. Not converged:{}\n", converged, count,
               worst, unconverged);
    // Giving up would be an easy way never to be wrong.
    CHECK(converged >= 0.9 * count);
}
