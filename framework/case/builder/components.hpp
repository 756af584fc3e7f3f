// Makes the plugins' objects from the parts of a case that name them.
#pragma once

#include "case/reader/value.hpp"

namespace gemsem {

/// Reads the object against `key`, the plugin's, and makes the component. Null after a mistake, which is noted.
std::shared_ptr<const Component> make_component(const Descriptor& descriptor, Json& object, const Key& key,
                                                const Place& place, Medium medium, Reading& reading);

/// Picks the plugins of one case, and remembers which.
class PluginMaker {
public:
    PluginMaker(const Registry& registry, Medium medium, Reading& reading)
        : registry_(registry), medium_(medium), reading_(reading) {}

    /// The plugin that the object's "type" names. Null after a mistake.
    const Descriptor* select(Json& object, PluginKind kind, const Place& place);
    /// Null after a mistake.
    std::shared_ptr<const Component> create(const Descriptor& descriptor, Json& object, const Key& key,
                                            const Place& place) {
        return make_component(descriptor, object, key, place, medium_, reading_);
    }

    /// Without an instance after a mistake.
    template <class Interface>
    Plugin<Interface> make(Json& object, const Place& place) {
        const Descriptor* descriptor = select(object, Interface::kind, place);
        if (descriptor == nullptr) return {};
        return {std::static_pointer_cast<const Interface>(create(*descriptor, object, plugin_key(*descriptor), place)),
                std::string(descriptor->type)};
    }

    const std::vector<LoadedPlugin>& used() const { return used_; }

private:
    const LoadedPlugin& find(Json& object, PluginKind kind) const;

    const Registry& registry_;
    Medium medium_;
    Reading& reading_;
    std::vector<LoadedPlugin> used_;
};

}  // namespace gemsem
