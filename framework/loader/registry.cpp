#include "loader/registry.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "gemsem/errors.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

/// The library or program that holds this code.
fs::path host_file() {
    static const char anchor = 0;
    Dl_info host{};
    std::error_code error;
    // For a program dladdr gives only argv[0], which may be a bare name or a lie; the kernel knows better.
    const bool in_library = dladdr(&anchor, &host) != 0 && host.dli_fname != nullptr &&
                            fs::path(host.dli_fname).filename().string().find(".so") != std::string::npos;
    return fs::canonical(in_library ? host.dli_fname : "/proc/self/exe", error);
}

/// The host lies in PREFIX/bin, PREFIX/lib or PREFIX/lib/ARCHITECTURE.
fs::path bundled_folder() {
    const fs::path home = host_file().parent_path();
    if (home.empty()) return {};
    std::error_code error;
    for (const fs::path& lib : {home, home.parent_path() / "lib"}) {
        if (fs::is_directory(lib / "gemsem/plugins", error)) return lib / "gemsem/plugins";
    }
    return home.parent_path() / "gemsem/plugins";
}

std::pair<PluginKind, std::string_view> listing_order(const LoadedPlugin& plugin) {
    return {plugin.descriptor->kind, plugin.descriptor->type};
}

}  // namespace

std::vector<fs::path> plugin_folders(std::span<const fs::path> extra) {
    std::vector<fs::path> folders;
    std::error_code error;
    if (const fs::path bundled = bundled_folder(); fs::is_directory(bundled, error)) folders.push_back(bundled);

    const char* variable = std::getenv("GEMSEM_PLUGIN_PATH");
    for (std::string_view rest = variable == nullptr ? "" : variable; !rest.empty();) {
        const std::string_view entry = rest.substr(0, rest.find(':'));
        // An empty entry does not stand for the working directory, as it would in PATH.
        if (!entry.empty()) folders.push_back(fs::absolute(entry));
        rest.remove_prefix(std::min(rest.size(), entry.size() + 1));
    }
    for (const fs::path& folder : extra) {
        if (!fs::is_directory(folder, error)) {
            throw InputError(fmt::format("the plugin path '{}' is no folder; name the folder that holds the .so files",
                                         folder.string()));
        }
        folders.push_back(fs::absolute(folder));
    }
    return folders;
}

std::string_view kind_name(PluginKind kind) {
    switch (kind) {
        case PluginKind::scatterer:
            return "scatterer";
        case PluginKind::space_quadrature:
            return "space quadrature";
        case PluginKind::frequency_quadrature:
            return "frequency quadrature";
        case PluginKind::root_finder:
            return "root finder";
    }
    return "plugin";
}

Registry::Registry(std::span<const fs::path> folders) {
    for (const fs::path& folder : folders) add_folder(folder);
    withdraw_duplicates();
    std::ranges::sort(plugins_, {}, listing_order);
}

const LoadedPlugin* Registry::find(std::string_view type) const {
    for (const LoadedPlugin& plugin : plugins_) {
        if (plugin.descriptor->type == type) return &plugin;
    }
    return nullptr;
}

void Registry::prefer(const LoadedPlugin& plugin) {
    const std::string_view type = plugin.descriptor->type;
    std::erase_if(plugins_, [&](const LoadedPlugin& other) { return other.descriptor->type == type; });
    std::erase_if(faults_, [&](const PluginFault& fault) { return fault.type == type; });
    plugins_.insert(std::ranges::upper_bound(plugins_, listing_order(plugin), {}, listing_order), plugin);
}

void Registry::add_folder(const fs::path& folder) {
    std::error_code error;
    std::set<fs::path> files;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        if (entry->path().extension() == ".so") files.insert(entry->path());
    }
    if (error) {
        faults_.push_back(
            {folder, "", fmt::format("{}: this plugin folder cannot be read ({})", folder.string(), error.message())});
    }
    for (const fs::path& file : files) {
        try {
            LoadedPlugin plugin = load_plugin(file);
            // One library that is reached by two paths is no duplicate.
            const auto same = [&](const LoadedPlugin& other) { return other.descriptor == plugin.descriptor; };
            if (std::none_of(plugins_.begin(), plugins_.end(), same)) plugins_.push_back(std::move(plugin));
        } catch (const PluginError& fault) {
            faults_.push_back({file, "", fault.what()});
        }
    }
}

void Registry::withdraw_duplicates() {
    std::set<std::string_view> contested;
    for (const LoadedPlugin& plugin : plugins_) {
        const std::string_view type = plugin.descriptor->type;
        const LoadedPlugin* first = find(type);
        if (first == &plugin) continue;
        contested.insert(type);
        faults_.push_back({plugin.file, std::string(type),
                           fmt::format("{}: defines the type '{}', and so does {}; remove or rename one of them",
                                       plugin.file.string(), type, first->file.string())});
    }
    std::erase_if(plugins_, [&](const LoadedPlugin& plugin) { return contested.contains(plugin.descriptor->type); });
}

}  // namespace gemsem
