#include "gemsem/host.hpp"

#include <atomic>

namespace gemsem {
namespace {

/// The SDK is linked statically, so the host and each plugin have their own copies of these.
std::atomic<const Host*> connected_host = nullptr;
thread_local const ServiceOffer* latest_offer = nullptr;

}  // namespace

class ServiceOffer::Offers final : public Host {
public:
    const void* service(std::string_view id) const override {
        for (const ServiceOffer* offer = latest_offer; offer != nullptr; offer = offer->previous_) {
            if (offer->id_ == id) return offer->service_;
        }
        return nullptr;
    }
};

ServiceOffer::ServiceOffer(std::string_view id, const void* service)
    : id_(id), service_(service), previous_(latest_offer) {
    latest_offer = this;
}

ServiceOffer::~ServiceOffer() {
    latest_offer = previous_;
}

const Host& ServiceOffer::host() {
    static constinit const Offers offers;
    return offers;
}

const void* find_host_service(std::string_view id) {
    const Host* host = connected_host;
    return (host != nullptr ? *host : ServiceOffer::host()).service(id);
}

void warn_about_argument(std::string_view name, std::string_view message) {
    if (const auto* warnings = host_service<ArgumentWarnings>()) warnings->warn(name, message);
}

}  // namespace gemsem

void gemsem_connect_host(const gemsem::Host* host) {
    gemsem::connected_host = host;
}
