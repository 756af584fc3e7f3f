// The initial data, and the checks of the functions that drive the field.
#include <fmt/format.h>

#include <algorithm>

#include "case/builder/builder.hpp"
#include "case/reader/files.hpp"
#include "case/reader/numbers.hpp"
#include "case/samples/samples.hpp"
#include "model/body_index.hpp"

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

double widest_step(std::span<const double> axis) {
    double step = 0;
    for (std::size_t i = 1; i < axis.size(); ++i) step = std::max(step, axis[i] - axis[i - 1]);
    return step;
}

/// `step` is the time that a wave takes from one sample to the next.
void warn_if_coarse(double error, double step, const Case& problem, const Place& place, Reading& reading) {
    // A filter passes only waves that the samples resolve well. Eight samples interpolate a wave that turns by theta
    // between them to 0.001 theta^8, which the filter makes largest a little above its frequency.
    const std::optional<double> filter = problem.gem && !problem.sem ? problem.gem->lowpass_frequency : std::nullopt;
    if (filter) error = std::min(error, 1e-3 * std::pow(2 * pi * *filter * step, 8));
    if (error <= problem.tolerance) return;
    reading.warn(place,
                 fmt::format("between the samples the data are uncertain by about {:.1e} of their peak, which is "
                             "more than the tolerance; give denser samples or more digits, or {} gem.lowpass_frequency",
                             error, filter ? "lower" : "set"));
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
    const double step = std::max(widest_step(samples.x), widest_step(samples.y)) / problem.medium.speed;
    warn_if_coarse(samples.interpolation_error(), step, problem, value.place, reading);
}

void check_record(const SignalSamples& record, const Incident& wave, const Case& problem, const Place& place,
                  Reading& reading) {
    if (record.t.back() <= wave.start) {
        throw InputError(fmt::format(R"(all the samples lie before t = 0; shift their times, or add "delay": {:g})",
                                     -record.t.front()));
    }
    double peak = 0;
    double dropped = 0;
    for (std::size_t n = 0; n < record.t.size(); ++n) {
        peak = std::max(peak, std::abs(record.values[n]));
        if (record.t[n] < wave.start) dropped = peak;
    }
    if (dropped > problem.tolerance * peak) {
        reading.warn(place, fmt::format(R"(the samples before t = 0, which reach {:.2g} of the peak, are left out; to )"
                                        R"(keep them add "delay": {:g}, or give the record as a "pressure")",
                                        dropped / peak, -record.t.front()));
    }
    warn_if_coarse(record.interpolation_error(), widest_step(record.t), problem, place, reading);
}

void check_signal(const Incident& wave, const Place& place, const Case& problem, Reading& reading) {
    if (!wave.signal) throw InputError("the signal is zero; give a formula in t, or remove the key");
    if (const auto* interpolant = wave.signal.target<Interpolant<SignalSamples>>()) {
        return check_record(*interpolant->samples, wave, problem, place, reading);
    }
    double last_time = 0;
    for (const double time : problem.probes.times) last_time = std::max(last_time, time - wave.delay);
    for (const double time : problem.snapshot_times) last_time = std::max(last_time, time - wave.delay);
    check_finite(wave.signal, last_time);
}

/// rate = -pressure / density, with the density of the fluid at each point.
SpaceFunction rate_from_pressure(SpaceFunction pressure, const Case& problem) {
    const auto bodies = std::make_shared<const std::vector<PlacedBody>>(problem.bodies);
    return [function = std::move(pressure), bodies, index = BodyIndex(*bodies), density = problem.medium.density](
               std::span<const Point> points, std::span<double> values) {
        function(points, values);
        for (std::size_t n = 0; n < points.size(); ++n) {
            values[n] /= -density * index.locate(points[n]).material.density;
        }
    };
}

}  // namespace

std::optional<InitialData> build_initial(const Value& root, const Case& problem, Reading& reading) {
    const Value* initial = root.find("initial");
    if (initial == nullptr) return std::nullopt;
    InitialData data{initial->get_or_empty<SpaceFunction>("potential"), initial->get_or_empty<SpaceFunction>("rate")};
    if (auto pressure = initial->get_or_empty<SpaceFunction>("pressure")) {
        if (data.rate) reading.refuse(initial->place_of("pressure"), R"(give either "pressure" or "rate")");
        data.rate = rate_from_pressure(std::move(pressure), problem);
    }
    return data;
}

void check_functions(const Value& root, const Case& problem, Reading& reading) {
    if (const Value* initial = root.find("initial")) {
        for (const Value& field : initial->members) {
            reading.attempt(field.place, [&] { check_field(field, problem, reading); });
        }
        if (initial->sound && problem.initial && !problem.initial->potential && !problem.initial->rate) {
            reading.refuse(initial->place,
                           R"(the data are zero; give a "potential", a "rate" or a "pressure", or remove the key)");
        }
    }
    const std::span<const Value> waves = incident_values(root);
    for (std::size_t n = 0; n < waves.size(); ++n) {
        const Value* signal = time_signal(waves[n]);
        if (signal == nullptr || !signal->sound) continue;
        reading.attempt(signal->place, [&] { check_signal(problem.incident[n], signal->place, problem, reading); });
    }
}

}  // namespace gemsem
