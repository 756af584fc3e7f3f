// What `gemsem check-plugin` asks of the library. It is no part of the installed API.
#pragma once

#include "gemsem/gemsem.hpp"

namespace gemsem {

struct PluginCheck {
    std::string plugin;  ///< its type, version and kind
    std::string source;  ///< of its parameters
    std::string findings;
    bool passed = true;
};

/// The parameters come from `case_file`; without one, from a case.json near the library that uses the plugin, or else
/// from the plugin's own example. Throws InputError if they do not make an object.
GEMSEM_API PluginCheck check_plugin(const std::filesystem::path& library,
                                    std::optional<std::filesystem::path> case_file,
                                    const std::vector<std::filesystem::path>& folders);

}  // namespace gemsem
