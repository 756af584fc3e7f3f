#include "support/bundled.hpp"

#include <dlfcn.h>

#include <stdexcept>

#include "gemsem/given_arguments.hpp"

namespace gemsem::test {

std::shared_ptr<const Component> make_component(const std::string& type, const Values& values, Medium medium) {
    const std::string file = GEMSEM_BUILD_DIR "/lib/gemsem/plugins/" + type + ".so";
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) throw std::runtime_error(dlerror());
    const auto& descriptor = *static_cast<const Descriptor*>(dlsym(library, "gemsem_plugin"));
    return create_with(descriptor, values, medium);
}

}  // namespace gemsem::test
