// What the stages need of a case, and what in a case needs a stage.
#include <algorithm>

#include "case/builder/builder.hpp"

namespace gemsem {
namespace {

class Needs {
public:
    Needs(const Value& root, Reading& reading) : root_(root), reading_(reading) {}

    /// If the case has this key, the condition must hold.
    void of(std::string_view key, bool met, std::string_view message) const {
        if (root_.has(key) && !met) reading_.refuse(root_.place_of(key), message);
    }

    /// Also true if the key may be lost in an object that has mistakes.
    bool given(std::string_view path) const {
        const Value* object = root_.find(path.substr(0, path.find('.')));
        return root_.has(path) || (object != nullptr && !object->sound);
    }

    bool any_stage() const { return in_time() || given("harmonic") || given("resonances"); }
    bool in_time() const { return given("gem") || given("sem"); }

private:
    const Value& root_;
    Reading& reading_;
};

/// Also true if a signal may be lost in a wave that has mistakes.
bool has_signal(const Value& root) {
    const Value* incident = root.find("incident");
    return incident != nullptr && (!incident->sound || std::ranges::any_of(incident->members, time_signal));
}

void check_stages(const Value& root, const Needs& needs) {
    const Value& scatterers = *root.find("scatterers");
    needs.of("harmonic", needs.given("incident"),
             R"(needs an incident wave; add "incident": {"type": "plane-wave", "direction": 0} or a "line-source")");
    needs.of("resonances", !scatterers.sound || !scatterers.json->items.empty(),
             R"(needs a body, as free space has no resonances; add "scatterers")");
    needs.of("gem", needs.given("initial") || has_signal(root),
             R"(has nothing to evolve; add "initial" data, or a "signal" or a "pressure" in t to the "incident" wave)");
    needs.of("sem", needs.given("initial"), R"(needs initial data; add "initial")");
    needs.of("sem", needs.given("resonances"),
             R"(needs the resonances; add "resonances": {"frequency": [low, high]}, or a window "real" and "imag")");
    needs.of("initial", needs.given("domain") || !needs.in_time(),
             R"(needs the rectangle that holds the data; add "domain": {"x": [low, high], "y": [low, high]})");
}

void check_readers(const Needs& needs) {
    constexpr std::string_view timeless = R"(nothing reads this; add the stage "gem" or "sem", or remove the key)";
    needs.of("initial", needs.in_time(), timeless);
    needs.of("probes.times", needs.in_time(), timeless);
    needs.of("snapshots.times", needs.in_time(), timeless);
    needs.of(
        "probes", needs.given("harmonic") || needs.given("probes.times"),
        R"(nothing reads these points; add "times" for "gem" or "sem", or the stage "harmonic", or remove the key)");
}

void check_wave(const Value& wave, const Needs& needs, Reading& reading) {
    const Value* signal = time_signal(wave);
    if (signal != nullptr && !needs.given("gem")) {
        reading.refuse(signal->place, R"(nothing reads this; add the stage "gem", or remove the key)");
    }
    if (needs.given("harmonic") || !wave.sound) return;
    if (signal == nullptr && wave.has("pressure")) {
        reading.refuse(wave.place_of("pressure"),
                       R"(a number is a harmonic amplitude; add the stage "harmonic", or give a formula in t)");
    } else if (signal == nullptr) {
        reading.refuse(wave.place,
                       R"(nothing reads this; add the stage "harmonic", or a "signal" for "gem", or remove the key)");
    } else if (wave.get_or_empty<double>("phase") != 0) {
        reading.refuse(wave.place_of("phase"), R"(only the stage "harmonic" reads this; in time, give a "delay")");
    }
}

}  // namespace

void check_needs(const Value& root, Reading& reading) {
    const Needs needs(root, reading);
    if (!needs.any_stage()) {
        reading.refuse(root.place, R"(the case has no stage, so there is nothing to compute; add "gem": {}, "sem", )"
                                   R"("harmonic" or "resonances")");
        return;
    }
    check_stages(root, needs);
    check_readers(needs);
    for (const Value& wave : incident_values(root)) check_wave(wave, needs, reading);
    if (root.has("sem") && has_signal(root)) {
        reading.warn(root.place_of("sem"),
                     "it evolves the initial data alone; only `gem` includes the incident signal");
    }
}

}  // namespace gemsem
