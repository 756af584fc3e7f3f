// Checks of what drives the field: the line source, the initial data and the signal.
#include <fmt/core.h>

#include <algorithm>

#include "case/builder/builder.hpp"
#include "case/builder/contact.hpp"
#include "case/reader/files.hpp"
#include "case/reader/numbers.hpp"
#include "case/samples/samples.hpp"

namespace gemsem {
namespace {

/// A formula is most often singular at 0 or at an end.
std::vector<double> trial_positions(Interval span, Index intervals) {
    std::vector<double> positions = evenly_spaced(span, intervals);
    if (span.contains(0)) positions.push_back(0);
    return positions;
}

void check_finite(const SpaceFunction& function, const Rectangle& domain, std::span<const PlacedBody> bodies) {
    std::vector<Point> points;
    const std::vector<double> across = trial_positions(domain.x, 40);
    for (const double y : trial_positions(domain.y, 40)) {
        for (const double x : across) points.push_back({x, y});
    }
    std::vector<double> values(points.size());
    function(points, values);
    for (std::size_t n = 0; n < points.size(); ++n) {
        if (std::isfinite(values[n]) || locate(bodies, points[n]).material.kind == Material::Kind::solid) continue;
        throw InputError(
            fmt::format("the formula is not finite at x = {:g}, y = {:g}, in the domain; give it a value "
                        "there, as in \"x > 0 ? sqrt(x) : 0\", or shrink the domain",
                        points[n].x, points[n].y));
    }
}

void check_finite(const TimeFunction& function, double last_time) {
    const std::vector<double> times = evenly_spaced({0, last_time}, 400);
    std::vector<double> values(times.size());
    function(times, values);
    for (std::size_t n = 0; n < times.size(); ++n) {
        if (std::isfinite(values[n])) continue;
        throw InputError(
            fmt::format("the formula is not finite at t = {:g}; give it a value there, as in "
                        "\"t > 0 ? sin(t)/t : 1\"",
                        times[n]));
    }
}

template <class Samples>
void warn_if_coarse(const Samples& samples, double tolerance, const Place& place, Reading& reading) {
    const double error = samples.interpolation_error();
    if (error <= tolerance) return;
    reading.warn(place,
                 fmt::format("between the samples the data are uncertain by about {:.1e} of their peak, which is "
                             "more than the tolerance; give denser samples or more digits",
                             error));
}

bool meet(Interval side, const std::vector<double>& axis) {
    return axis.front() < side.high && side.low < axis.back();
}

void check_field(const Value& value, const Case& problem, Reading& reading) {
    const auto* function = std::get_if<SpaceFunction>(&value.data);
    if (function == nullptr || !*function || !problem.domain) return;
    const auto* interpolant = function->target<Interpolant<GridSamples>>();
    if (interpolant == nullptr) return check_finite(*function, *problem.domain, problem.bodies);
    const GridSamples& samples = *interpolant->samples;
    if (!meet(problem.domain->x, samples.x) || !meet(problem.domain->y, samples.y)) {
        throw InputError("all the samples lie outside the domain; check their units, or move the domain");
    }
    warn_if_coarse(samples, problem.tolerance, value.place, reading);
}

void check_signal(const Value& value, const Case& problem, Reading& reading) {
    const auto& function = std::get<TimeFunction>(value.data);
    if (!function) throw InputError("the signal is zero; give a formula in t, or remove the key");
    if (const auto* interpolant = function.target<Interpolant<SignalSamples>>()) {
        if (interpolant->samples->t.back() <= 0) {
            throw InputError("all the samples lie before t = 0; shift their times");
        }
        return warn_if_coarse(*interpolant->samples, problem.tolerance, value.place, reading);
    }
    double last_time = 0;
    for (const double time : problem.probes.times) last_time = std::max(last_time, time);
    for (const double time : problem.snapshot_times) last_time = std::max(last_time, time);
    check_finite(function, last_time);
}

void check_position(Point position, std::span<const PlacedBody> bodies) {
    for (const PlacedBody& placed : bodies) {
        const bool on_wall = is_on_wall(placed, position);
        if (!on_wall && locate({&placed, 1}, position).material.kind == Material::Kind::ambient) continue;
        throw InputError(fmt::format("the line source at ({}, {}) lies {} {}; move it into the surrounding fluid",
                                     position.x, position.y, on_wall ? "on the wall of" : "inside", placed.name));
    }
}

}  // namespace

void check_source(const Value& root, const Case& problem, Reading& reading) {
    const std::optional<Point> position = root.get<Point>("incident.position");
    if (!position) return;
    reading.attempt(root.place_of("incident.position"), [&] { check_position(*position, problem.bodies); });
    for (const Point probe : problem.probes.points) {
        if (length(probe - *position) > 1e-14 * length(*position)) continue;
        reading.refuse(
            root.place_of("probes.points"),
            fmt::format("the probe at ({}, {}) lies on the line source, where the field is infinite; move it", probe.x,
                        probe.y));
    }
}

void check_functions(const Value& root, const Case& problem, Reading& reading) {
    if (const Value* initial = root.find("initial")) {
        for (const Value& field : initial->members) {
            reading.attempt(field.place, [&] { check_field(field, problem, reading); });
        }
        if (initial->sound && problem.initial && !problem.initial->potential && !problem.initial->rate) {
            reading.refuse(initial->place, R"(the data are zero; give a "potential" or a "rate", or remove the key)");
        }
    }
    if (const Value* signal = root.find("incident.signal"); signal != nullptr && signal->sound) {
        reading.attempt(signal->place, [&] { check_signal(*signal, problem, reading); });
    }
}

}  // namespace gemsem
