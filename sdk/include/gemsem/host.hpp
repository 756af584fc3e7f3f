// Host services: what the host can offer a plugin beyond the released interfaces, which cannot grow.
//
// A service is an abstract class with a versioned id, as an optional interface of a plugin is. The host offers it on
// one thread for the length of one call into the plugin, and its header says which call. An older host lacks it.
//
//     if (const auto* warnings = gemsem::host_service<gemsem::ArgumentWarnings>()) warnings->warn("radius", "...");
#pragma once

#include <string_view>

namespace gemsem {

/// The host as a plugin sees it. It lives as long as the process.
class Host {
public:
    /// The service that is on offer to the calling thread, or null. Concurrent.
    virtual const void* service(std::string_view id) const = 0;

protected:
    ~Host() = default;
};

/// Asks the host that loaded this plugin. A plugin that is compiled into a test gets that program's own offers.
const void* find_host_service(std::string_view id);

/// Null if the service is not on offer. Do not keep it beyond the call in which it is offered.
template <class Service>
const Service* host_service() {
    return static_cast<const Service*>(find_host_service(Service::id));
}

/// On offer during Descriptor::create.
class ArgumentWarnings {
public:
    static constexpr std::string_view id = "gemsem.argument-warnings/1";

    /// Adds to the run's warnings, for a value that is allowed but may not be what the user meant. Give the cause and
    /// the remedy; the host adds the place. An empty name stands for the whole object.
    virtual void warn(std::string_view name, std::string_view message) const = 0;

protected:
    ~ArgumentWarnings() = default;
};

/// ArgumentWarnings::warn, if it is on offer.
void warn_about_argument(std::string_view name, std::string_view message);

/// For a host or a test: offers a service to the calling thread for as long as this object lives.
class ServiceOffer {
public:
    /// `service` is the interface, or derives from it and names it as the template's argument.
    template <class Service>
    static ServiceOffer of(const Service& service) {
        return {Service::id, &service};
    }
    ServiceOffer(const ServiceOffer&) = delete;
    ServiceOffer& operator=(const ServiceOffer&) = delete;
    ~ServiceOffer();

    /// The host whose services are this program's offers.
    static const Host& host();

private:
    class Offers;

    ServiceOffer(std::string_view id, const void* service);

    std::string_view id_;
    const void* service_;
    const ServiceOffer* previous_;
};

}  // namespace gemsem

/// A plugin's second exported symbol, which is optional. The host calls it on loading the plugin, before any other
/// function. The SDK defines it in each plugin that asks for a service.
extern "C" [[gnu::visibility("default")]] void gemsem_connect_host(const gemsem::Host* host);
