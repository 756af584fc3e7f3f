#include <fmt/format.h>

#include "api/state.hpp"
#include "case/schema.hpp"

namespace gemsem {

Plugins::Plugins(const std::vector<std::filesystem::path>& folders)
    : state_(std::make_shared<State>(State{Registry(plugin_folders(folders))})) {}

std::vector<PluginInfo> Plugins::list() const {
    std::vector<PluginInfo> all;
    for (const auto& [descriptor, file] : state_->registry.plugins()) {
        all.push_back({std::string(descriptor->type), std::string(kind_name(descriptor->kind)),
                       std::string(descriptor->version), std::string(descriptor->summary), file});
    }
    return all;
}

std::vector<std::string> Plugins::faults() const {
    std::vector<std::string> messages;
    for (const PluginFault& fault : state_->registry.faults()) messages.push_back(fault.message);
    return messages;
}

std::string Plugins::describe(std::string_view type) const {
    const LoadedPlugin* plugin = state_->registry.find(type);
    if (plugin == nullptr) {
        std::string known;
        for (const PluginInfo& other : list()) known += (known.empty() ? "" : ", ") + other.type;
        throw InputError(fmt::format("there is no plugin '{}'. Those found are: {}.", type, known));
    }
    const Descriptor& descriptor = *plugin->descriptor;
    return fmt::format("{} {}, a {}\n{}\n{}\n\n{}", descriptor.type, descriptor.version, kind_name(descriptor.kind),
                       descriptor.summary, plugin->file.string(), describe_parameters(descriptor));
}

std::string Plugins::schema() const {
    return case_schema(state_->registry);
}

}  // namespace gemsem
