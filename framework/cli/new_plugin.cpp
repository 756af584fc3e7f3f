// gemsem new-plugin
#include <fmt/format.h>

#include <fstream>

#include "cli/command.hpp"
#include "embedded/templates.hpp"
#include "gemsem/gemsem.hpp"

namespace gemsem::cli {
namespace {

namespace fs = std::filesystem;

/// A file's name in the project, and its template.
using Files = std::map<std::string, std::string_view>;

/// Templates lie in .../KIND/FILE, and those for every kind in .../common/FILE.in.
Files files_in(std::string_view folder) {
    Files files;
    for (const auto& [name, content] : embedded::templates()) {
        const fs::path path(name);
        if (path.parent_path().filename() != folder) continue;
        files.emplace(path.extension() == ".in" ? path.stem() : path.filename(), content);
    }
    return files;
}

Files project_files(const std::string& kind) {
    Files files = files_in(kind);
    if (!files.contains("plugin.cpp")) {
        throw InputError(fmt::format(
            "there is no kind '{}'. The kinds are: outline, scatterer, quadrature (in space), frequency-quadrature, "
            "root-finder.",
            kind));
    }
    files.merge(files_in("common"));
    return files;
}

void check_name(const std::string& name) {
    if (name.empty() || name.front() < 'a' || name.size() > 60 ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
        throw InputError(
            fmt::format("'{}' cannot be a plugin's type; start with a letter, and use up to 60 lower-case letters, "
                        "digits and hyphens",
                        name));
    }
    for (const char* reserved :
         {"all", "clean", "help", "install", "preinstall", "test", "edit_cache", "rebuild_cache"}) {
        if (name == reserved) {
            throw InputError(fmt::format("CMake keeps the name '{}' for itself; choose another", name));
        }
    }
    for (const PluginInfo& plugin : Plugins().list()) {
        if (plugin.type != name) continue;
        throw InputError(fmt::format("{} has the type '{}' already; choose another name", plugin.file.string(), name));
    }
    if (fs::exists(fs::symlink_status(name))) {
        throw InputError(fmt::format("'{}' exists already; choose another name, or move it away", name));
    }
}

std::string replaced(std::string text, std::string_view mark, const std::string& value) {
    for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark, at + value.size())) {
        text.replace(at, mark.size(), value);
    }
    return text;
}

void write_project(const std::string& name, const Files& files) {
    std::error_code unknown;
    const fs::path prefix = fs::canonical("/proc/self/exe", unknown).parent_path().parent_path();
    if (std::error_code error; !fs::create_directory(name, error)) {
        throw std::runtime_error(fmt::format("cannot make the folder '{}' ({})", name, error.message()));
    }
    for (const auto& [file, content] : files) {
        std::ofstream stream(fs::path(name) / file);
        stream << replaced(replaced(std::string(content), "@NAME@", name), "@PREFIX@", prefix.string()) << std::flush;
        if (stream) continue;
        fs::remove_all(name, unknown);
        throw std::runtime_error(fmt::format("cannot write {}/{}; is the disk full?", name, file));
    }
}

Status new_plugin(const Invocation& invocation) {
    const std::string& name = invocation.operands[1];
    const Files files = project_files(invocation.operands[0]);
    check_name(name);
    write_project(name, files);
    fmt::print(
        "Wrote the project {0}/. To build, check and run it:\n\n"
        "  cd {0}\n"
        "  cmake -S . -B build && cmake --build build\n"
        "  gemsem check-plugin build/{0}.so\n"
        "  gemsem run case.json --plugin-path build\n",
        name);
    return Status::done;
}

}  // namespace

Command new_plugin_command() {
    return {"new-plugin",
            {"KIND", "NAME"},
            "Write a project into ./NAME: an outline, scatterer, quadrature, frequency-quadrature or root-finder",
            {},
            new_plugin};
}

}  // namespace gemsem::cli
