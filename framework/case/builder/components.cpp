#include "case/builder/components.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/text/words.hpp"
#include "gemsem/host.hpp"
#include "gemsem/parameter_names.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

class CaseArguments final : public Arguments, public ArgumentWarnings {
public:
    CaseArguments(const Descriptor& descriptor, const Value& object, Medium medium, Reading& reading)
        : descriptor_(descriptor), object_(object), medium_(medium), reading_(reading) {}

    bool has(std::string_view name) const override {
        if (!declares(descriptor_.parameters, name)) {
            blame_plugin(descriptor_.type, fmt::format("reads the parameter '{}', which it does not declare", name));
        }
        return object_.has(name);
    }
    double number(std::string_view name) const override { return get<double>(name); }
    Index integer(std::string_view name) const override {
        const double value = get<double>(name);
        if (object_.find(name)->form != KeyForm::integer) blame_kind(name);
        return std::lround(value);
    }
    bool flag(std::string_view name) const override { return get<bool>(name); }
    std::string_view choice(std::string_view name) const override { return get<std::string>(name); }
    std::span<const double> numbers(std::string_view name) const override { return get<std::vector<double>>(name); }
    Point point(std::string_view name) const override { return get<Point>(name); }
    std::span<const Point> points(std::string_view name) const override { return get<std::vector<Point>>(name); }
    Medium medium() const override { return medium_; }

    double formula(std::string_view name, double variable) const override {
        const double value = get<Formula>(name)(variable);
        if (!std::isfinite(value)) {
            reject(name, fmt::format("the formula is not finite where its variable is {:g}; mend it there", variable));
        }
        return value;
    }

    // The mistake is noted before the throw, so that a plugin which catches it cannot hide it.
    [[noreturn]] void reject(std::string_view name, std::string_view reason) const override {
        reading_.refuse(place_of(name), reason.empty() ? "the plugin refuses this value" : reason);
        throw InputError("");
    }

    void warn(std::string_view name, std::string_view message) const override {
        reading_.warn(place_of(name), message);
    }

private:
    Place place_of(std::string_view name) const {
        return name.empty() ? object_.place : object_.place.member(name, object_.place_of(name).line);
    }

    [[noreturn]] void blame_kind(std::string_view name) const {
        blame_plugin(descriptor_.type, fmt::format("reads the parameter '{}' as another kind than it declares", name));
    }

    template <class T>
    const T& get(std::string_view name) const {
        if (!has(name)) {
            blame_plugin(descriptor_.type, fmt::format("reads the parameter '{}', which has no value here", name));
        }
        const T* value = std::get_if<T>(&object_.find(name)->data);
        if (value == nullptr) blame_kind(name);
        return *value;
    }

    const Descriptor& descriptor_;
    const Value& object_;
    Medium medium_;
    Reading& reading_;
};

std::vector<std::string> types_of(const Registry& registry, PluginKind kind) {
    std::vector<std::string> types;
    for (const LoadedPlugin& plugin : registry.plugins()) {
        if (plugin.descriptor->kind == kind) types.emplace_back(plugin.descriptor->type);
    }
    return types;
}

/// Any file that failed to load may be the one that was meant.
std::string missing_type(const Registry& registry, PluginKind kind, const std::string& type) {
    std::string faults;
    for (const PluginFault& fault : registry.faults()) {
        if (fault.type == type && !type.empty()) {
            return fmt::format("the type '{}' is ambiguous: {}", type, fault.message);
        }
        if (fault.type.empty()) faults += "\n    not loaded: " + fault.message;
    }
    const std::vector<std::string> types = types_of(registry, kind);
    return fmt::format("unknown {} type '{}'; {}{}; --plugin-path adds a folder of plugins{}", kind_name(kind),
                       excerpt(type), suggestion(type, types),
                       types.empty() ? "none is installed" : "there are " + listed(types, "and"), faults);
}

}  // namespace

std::shared_ptr<const Component> make_component(const Descriptor& descriptor, Json& object, const Key& key,
                                                const Place& place, Medium medium, Reading& reading) {
    const Value value = read_value(object, key, place, reading);
    if (!value.sound) return nullptr;
    const CaseArguments arguments(descriptor, value, medium, reading);
    const auto offer = ServiceOffer::of<ArgumentWarnings>(arguments);
    std::shared_ptr<const Component> component;
    const auto create = [&] { component.reset(descriptor.create(arguments)); };
    if (!reading.attempt(place, [&] { call_plugin(descriptor.type, create); })) return nullptr;
    if (!component) blame_plugin(descriptor.type, "made no object");
    return component;
}

const LoadedPlugin& PluginMaker::find(Json& object, PluginKind kind) const {
    const std::string type = read_type(object, types_of(registry_, kind));
    const LoadedPlugin* plugin = registry_.find(type);
    if (plugin == nullptr) throw InputError(missing_type(registry_, kind, type));
    if (plugin->descriptor->kind != kind) {
        throw InputError(fmt::format("'{}' is a {}, but a {} is needed here: {}", type,
                                     kind_name(plugin->descriptor->kind), kind_name(kind),
                                     listed(types_of(registry_, kind))));
    }
    return *plugin;
}

const Descriptor* PluginMaker::select(Json& object, PluginKind kind, const Place& place) {
    const Descriptor* descriptor = nullptr;
    const Json* type = object.find("type");
    reading_.attempt(type == nullptr ? place : place.member(*type), [&] {
        const LoadedPlugin& plugin = find(object, kind);
        descriptor = plugin.descriptor;
        const auto same = [&](const LoadedPlugin& other) { return other.descriptor == descriptor; };
        if (std::none_of(used_.begin(), used_.end(), same)) used_.push_back(plugin);
    });
    return descriptor;
}

}  // namespace gemsem
