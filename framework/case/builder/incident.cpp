// The incident waves: what drives each, and where a line source may stand.
#include <fmt/format.h>

#include <algorithm>

#include "case/builder/builder.hpp"
#include "case/builder/contact.hpp"
#include "case/reader/files.hpp"
#include "case/samples/samples.hpp"

namespace gemsem {
namespace {

/// The harmonic amplitude, if `pressure` is a number.
std::optional<double> constant_pressure(const Value& wave) {
    const std::optional<TimeFunction> pressure = wave.get<TimeFunction>("pressure");
    if (!pressure) return std::nullopt;
    if (!*pressure) return 0;
    const auto* formula = pressure->target<Formula>();
    return formula != nullptr && formula->is_constant() ? std::optional((*formula)()) : std::nullopt;
}

Source source_of(const Value& wave) {
    if (const auto position = wave.get<Point>("position")) return LineSource{*position};
    return PlaneWave{wave.get_or_empty<double>("direction"), wave.get_or_empty<Point>("through")};
}

/// A record of pressure counts from its first sample. A `signal` counts from t = 0 of the case, as its key promises.
double record_start(const Incident& wave, const SignalSamples& record) {
    const double first = std::min(record.t.front(), 0.0);
    if (wave.quantity == Incident::Quantity::pressure) return first;
    return wave.delay > 0 ? std::max(first, -wave.delay) : 0;
}

void check_keys_of_wave(const Value& wave, const Incident& built, Reading& reading) {
    const bool has_pressure = wave.has("pressure");
    if (has_pressure && wave.has("signal")) {
        reading.refuse(wave.place_of("pressure"), R"(give either "pressure" or "signal", which is a potential)");
    }
    if (has_pressure && wave.has("position") && !wave.has("distance")) {
        reading.refuse(wave.place_of("pressure"),
                       R"(the pressure of a line source falls with range; add the "distance" at which it holds)");
    }
    if (!has_pressure && wave.has("distance")) {
        reading.refuse(wave.place_of("distance"), R"(nothing reads this; add a "pressure", or remove the key)");
    }
    if (const auto pressure = constant_pressure(wave);
        pressure && (*pressure == 0 || !std::isfinite(built.amplitude))) {
        reading.refuse(
            wave.place_of("pressure"),
            fmt::format("the pressure is {}; give a finite amplitude other than 0, or a formula in t", *pressure));
    }
}

Incident incident_wave(const Value& wave, Reading& reading) {
    Incident built{.source = source_of(wave),
                   .amplitude = wave.get<double>("amplitude").value_or(1) * constant_pressure(wave).value_or(1),
                   .phase = wave.get_or_empty<double>("phase"),
                   .delay = wave.get_or_empty<double>("delay"),
                   .quantity = wave.has("pressure") ? Incident::Quantity::pressure : Incident::Quantity::potential,
                   .distance = wave.get_or_empty<double>("distance")};
    if (const Value* signal = time_signal(wave); signal != nullptr && signal->sound) {
        built.signal = std::get<TimeFunction>(signal->data);
    }
    if (const auto* record = built.signal.target<Interpolant<SignalSamples>>()) {
        built.start = record_start(built, *record->samples);
        built.sample_times = record->samples->t;
    }
    check_keys_of_wave(wave, built, reading);
    return built;
}

void check_position(Point position, std::span<const PlacedBody> bodies) {
    for (const PlacedBody& placed : bodies) {
        const bool on_wall = is_on_wall(placed, position);
        if (!on_wall && locate({&placed, 1}, position).material.kind != Material::Kind::solid) continue;
        throw InputError(fmt::format("the line source at ({}, {}) lies {} {}; move it into a fluid", position.x,
                                     position.y, on_wall ? "on the wall of" : "inside the solid of", placed.name));
    }
}

}  // namespace

std::span<const Value> incident_values(const Value& root) {
    const Value* incident = root.find("incident");
    return incident == nullptr ? std::span<const Value>() : incident->members;
}

const Value* time_signal(const Value& wave) {
    if (const Value* signal = wave.find("signal")) return signal;
    return constant_pressure(wave) ? nullptr : wave.find("pressure");
}

std::vector<Incident> build_incident(const Value& root, Reading& reading) {
    std::vector<Incident> waves;
    for (const Value& wave : incident_values(root)) waves.push_back(incident_wave(wave, reading));
    const auto is_silent = [](const Incident& wave) { return wave.amplitude == 0; };
    if (!waves.empty() && std::ranges::all_of(waves, is_silent) && !reading.has_mistakes()) {
        reading.refuse(root.place_of("incident"), "every amplitude is 0; give another, or remove the key");
    }
    return waves;
}

void check_sources(const Value& root, const Case& problem, Reading& reading) {
    for (const Value& wave : incident_values(root)) {
        const std::optional<Point> position = wave.get<Point>("position");
        if (!position) continue;
        reading.attempt(wave.place_of("position"), [&] { check_position(*position, problem.bodies); });
        for (const Point probe : problem.probes.points) {
            if (length(probe - *position) > 1e-14 * length(*position)) continue;
            reading.refuse(root.place_of("probes.points"),
                           fmt::format("the probe at ({}, {}) lies on the line source, where the field is infinite; "
                                       "move it",
                                       probe.x, probe.y));
        }
    }
}

}  // namespace gemsem
