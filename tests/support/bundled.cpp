#include "support/bundled.hpp"

#include <dlfcn.h>

#include <stdexcept>

#include "gemsem/given_arguments.hpp"
#include "gemsem/host.hpp"

namespace gemsem::test {

std::shared_ptr<const Component> make_component(const std::string& type, const Values& values, Medium medium) {
    const std::string file = GEMSEM_BUILD_DIR "/lib/gemsem/plugins/" + type + ".so";
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) throw std::runtime_error(dlerror());
    const auto& descriptor = *static_cast<const Descriptor*>(dlsym(library, "gemsem_plugin"));
    if (void* connect = dlsym(library, "gemsem_connect_host")) {
        reinterpret_cast<void (*)(const Host*)>(connect)(&ServiceOffer::host());
    }
    return create_with(descriptor, values, medium);
}

}  // namespace gemsem::test
