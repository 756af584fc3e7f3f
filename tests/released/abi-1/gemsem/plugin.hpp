// What makes a shared library a plugin: it defines `gemsem_plugin`, and exports nothing else.
//
//     constinit const gemsem::Descriptor gemsem_plugin = gemsem::describe<Disc>("disc", "1.0", "A disc", parameters);
//
// Any function of a plugin may throw a std::exception; the run then fails with the plugin's name and the message.
#pragma once

#include <cstdint>
#include <string_view>

#include "gemsem/parameters.hpp"

namespace gemsem {

inline constexpr std::uint32_t abi_version = 1;

enum class PluginKind : std::uint32_t { scatterer, space_quadrature, frequency_quadrature, root_finder };

/// The base of every object that a plugin makes. Its destructor is virtual, so `delete` frees it in the plugin.
class Component {
public:
    Component() = default;
    Component(const Component&) = delete;
    Component& operator=(const Component&) = delete;
    virtual ~Component() = default;

    /// An optional interface by its versioned id, or null. It lives as long as this object. Concurrent.
    virtual const void* extension(std::string_view /*id*/) const { return nullptr; }

    template <class Interface>
    const Interface* optional() const {
        return static_cast<const Interface*>(extension(Interface::id));
    }
};

struct Descriptor {
    std::uint32_t abi = abi_version;  ///< first, so that any host can read it
    PluginKind kind = PluginKind::scatterer;
    std::string_view type;     ///< as users type it: lower case, digits and hyphens
    std::string_view version;  ///< the plugin's own
    std::string_view summary;  ///< one line
    std::span<const Parameter> parameters;
    /// Makes an object of the interface that `kind` names; the caller deletes it. Not concurrent.
    Component* (*create)(const Arguments&) = nullptr;
    /// Typical parameters as a JSON object, for `gemsem check-plugin`. Not needed if the defaults suffice.
    std::string_view example{};
};

/// The descriptor of a class that derives from one of the four interfaces and is constructed from Arguments.
template <class Implementation>
constexpr Descriptor describe(std::string_view type, std::string_view version, std::string_view summary,
                              std::span<const Parameter> parameters = {}, std::string_view example = {}) {
    const auto create = [](const Arguments& arguments) -> Component* { return new Implementation(arguments); };
    return {abi_version, Implementation::kind, type, version, summary, parameters, create, example};
}

}  // namespace gemsem

extern "C" [[gnu::visibility("default")]] const gemsem::Descriptor gemsem_plugin;
