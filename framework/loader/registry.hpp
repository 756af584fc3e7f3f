// Finds and loads the plugins. A loaded library stays loaded, so a descriptor lives as long as the process.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gemsem/plugin.hpp"

namespace gemsem {

struct LoadedPlugin {
    const Descriptor* descriptor = nullptr;
    std::filesystem::path file;  ///< absolute
};

/// A file or folder that gave no usable plugin. It stops only a case that needs a type which is then missing.
struct PluginFault {
    std::filesystem::path file;
    std::string type;     ///< set for a type that several files define
    std::string message;  ///< names the file, the cause and the remedy
};

/// Loads one library and checks its descriptor. Throws PluginError, which names the file.
LoadedPlugin load_plugin(const std::filesystem::path& file);

/// The host's own lib/gemsem/plugins, the folders on GEMSEM_PLUGIN_PATH, then `extra`.
/// Throws InputError if one of `extra` is no folder.
std::vector<std::filesystem::path> plugin_folders(std::span<const std::filesystem::path> extra = {});

/// As users read it: "scatterer", "space quadrature", "frequency quadrature" or "root finder".
std::string_view kind_name(PluginKind kind);

class Registry {
public:
    /// Loads every *.so in the folders. A bad file is no error here: it becomes a fault.
    explicit Registry(std::span<const std::filesystem::path> folders);

    /// By kind, then by type. A type that several files define is not among them, as nobody can say which is meant.
    const std::vector<LoadedPlugin>& plugins() const { return plugins_; }
    const std::vector<PluginFault>& faults() const { return faults_; }
    /// Null if there is no such type.
    const LoadedPlugin* find(std::string_view type) const;
    /// Adds a plugin, in place of any other of its type.
    void prefer(const LoadedPlugin& plugin);

private:
    void add_folder(const std::filesystem::path& folder);
    void withdraw_duplicates();

    std::vector<LoadedPlugin> plugins_;
    std::vector<PluginFault> faults_;
};

}  // namespace gemsem
