// The four stages, with their plugins.
#include <fmt/format.h>

#include "case/builder/builder.hpp"
#include "case/builder/losses.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

template <class Interface>
Plugin<Interface> make_plugin(const Value* object, PluginMaker& maker) {
    if (object == nullptr || !object->sound) return {};
    return maker.make<Interface>(*object->json, object->place);
}

std::vector<Plugin<RootFinder>> make_finders(Json& list, const Place& place, PluginMaker& maker, Reading& reading) {
    std::vector<Plugin<RootFinder>> finders(list.items.size());
    for (std::size_t n = 0; n < finders.size(); ++n) {
        finders[n] = maker.make<RootFinder>(list.items[n], place.item(n, list.items[n]));
    }
    const std::string_view usual = default_plugin(PluginKind::root_finder);
    if (finders.empty()) {
        reading.refuse(place, fmt::format("the list is empty; name a finder, or remove the key to get {}", usual));
    } else if (const auto& first = finders.front();
               first.instance && !call_plugin(first.type, [&] { return first.instance->is_global(); })) {
        reading.refuse(place.item(0, list.items.front()),
                       fmt::format("'{}' only refines the roots of another finder; start the list with one that "
                                   "searches the whole window, as in {}",
                                   first.type, usual));
    }
    return finders;
}

HarmonicStage harmonic_stage(const Value& stage, Reading& reading) {
    constexpr std::size_t most_pictured = 16;
    if (stage.json->is_object() && stage.has("omega") == stage.has("frequency")) {
        reading.refuse(stage.place, R"(give either "frequency", in cycles per unit of time, or the angular "omega")");
    }
    HarmonicStage harmonic{stage.get_or_empty<std::vector<double>>("omega"),
                           stage.get_or_empty<std::vector<double>>("far_field")};
    for (const double frequency : stage.get_or_empty<std::vector<double>>("frequency")) {
        harmonic.omega.push_back(2 * pi * frequency);
    }
    harmonic.fields = stage.get<bool>("fields").value_or(harmonic.omega.size() <= most_pictured);
    return harmonic;
}

void check_window_keys(const Value& stage, Reading& reading) {
    if (!stage.json->is_object()) return;
    const bool has_band = stage.has("frequency");
    if (has_band ? stage.has("real") || stage.has("imag") : !stage.has("real") || !stage.has("imag")) {
        reading.refuse(stage.place, R"(give either a band, "frequency": [low, high], or a window of omega, with both )"
                                    R"("real": [low, high] and "imag": [low, 0])");
    } else if (!has_band && stage.has("min_q")) {
        reading.refuse(stage.place_of("min_q"), R"(goes with "frequency"; a window has its own depth, "imag")");
    }
}

ResonanceStage resonance_stage(const Value& stage, PluginMaker& maker, Reading& reading) {
    constexpr double default_min_q = 5;
    check_window_keys(stage, reading);
    ResonanceStage resonances{.window = {stage.get_or_empty<Interval>("real"), stage.get_or_empty<Interval>("imag")},
                              .fields = stage.get_or_empty<bool>("fields")};
    if (const auto band = stage.get<Interval>("frequency")) {
        // Q = Re omega / (-2 Im omega), so the top of the band sets the window's depth.
        resonances.min_q = stage.get<double>("min_q").value_or(default_min_q);
        const Interval real{2 * pi * band->low, 2 * pi * band->high};
        resonances.window = {real, {-real.high / (2 * resonances.min_q), 0}};
    }
    if (const Value* list = stage.find("finders"); list != nullptr && list->sound) {
        resonances.finders = make_finders(*list->json, list->place, maker, reading);
    }
    return resonances;
}

GemStage gem_stage(const Value& stage, bool has_resonances, PluginMaker& maker, Reading& reading) {
    GemStage gem{stage.get<double>("omega_max"), stage.get<double>("incident_orders"),
                 make_plugin<SpaceQuadrature>(stage.find("space_quadrature"), maker),
                 make_plugin<FrequencyQuadrature>(stage.find("frequency_quadrature"), maker)};
    gem.lowpass_frequency = stage.get<double>("lowpass_frequency");
    if (const auto path = stage.get<std::string>("path")) gem.path = *path == "real" ? GemPath::real : GemPath::damped;
    const auto& rule = gem.frequency_quadrature;
    if (rule.instance && !has_resonances && call_plugin(rule.type, [&] { return rule.instance->needs_resonances(); })) {
        reading.refuse(
            stage.place_of("frequency_quadrature"),
            fmt::format(R"('{}' needs the resonances; add the stage "resonances", or choose another rule)", rule.type));
    }
    return gem;
}

DefaultPlugins default_plugins(PluginMaker& maker, Reading& reading) {
    const Place place{0, "the host's default plugins"};
    Json quadrature = parse_json(default_plugin(PluginKind::space_quadrature));
    Json finders = parse_json(default_plugin(PluginKind::root_finder));
    quadrature.move_to_line(0);
    finders.move_to_line(0);
    return {maker.make<SpaceQuadrature>(quadrature, place), make_finders(finders, place, maker, reading)};
}

}  // namespace

void build_stages(const Value& root, PluginMaker& maker, Case& problem, Reading& reading) {
    if (const Value* stage = root.find("harmonic")) problem.harmonic = harmonic_stage(*stage, reading);
    if (const Value* stage = root.find("resonances")) problem.resonances = resonance_stage(*stage, maker, reading);
    if (const Value* stage = root.find("gem")) problem.gem = gem_stage(*stage, root.has("resonances"), maker, reading);
    if (const Value* stage = root.find("sem")) {
        problem.sem = {stage->get_or_empty<bool>("branch_cut"),
                       make_plugin<SpaceQuadrature>(stage->find("space_quadrature"), maker)};
    }
    check_losses(root, problem, reading);
    if ((problem.gem || problem.sem) && !reading.has_mistakes()) problem.defaults = default_plugins(maker, reading);
}

}  // namespace gemsem
