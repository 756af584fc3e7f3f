#include "output/manifest.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>

#include "output/file.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

bool stays_inside(const fs::path& folder, const fs::path& name) {
    if (name.empty() || name.is_absolute()) return false;
    fs::path place = folder;
    for (const fs::path& part : name) {
        if (part == ".." || (place != folder && fs::is_symlink(place))) return false;
        place /= part;
    }
    return true;
}

}  // namespace

Manifest read_manifest(const fs::path& folder) {
    Manifest manifest;
    std::ifstream lines(folder / manifest_name);
    for (std::string line; std::getline(lines, line);) {
        std::uintmax_t size = 0;
        std::from_chars(line.data(), line.data() + line.size(), size);
        const std::string name = line.substr(line.find(' ') + 1);
        if (stays_inside(folder, name)) manifest[name] = size;
    }
    return manifest;
}

void write_manifest(const Manifest& manifest, const fs::path& folder) {
    std::string text;
    for (const auto& [name, size] : manifest) text += std::to_string(size) + ' ' + name + '\n';
    write_file(folder / manifest_name, text);
}

Manifest list_files(const fs::path& folder) {
    Manifest manifest;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
        if (entry.is_regular_file()) manifest[entry.path().lexically_relative(folder)] = entry.file_size();
    }
    return manifest;
}

bool is_intact(const fs::path& folder) {
    const Manifest manifest = read_manifest(folder);
    return !manifest.empty() && std::ranges::all_of(manifest, [&](const auto& entry) {
        std::error_code missing;
        return fs::file_size(folder / entry.first, missing) == entry.second;
    });
}

void remove_listed(const fs::path& folder, const std::string& name) {
    const fs::path file = folder / name;
    if (!fs::is_directory(fs::symlink_status(file))) fs::remove(file);
    std::error_code not_empty;
    if (fs::path(name).has_parent_path()) fs::remove(file.parent_path(), not_empty);
}

}  // namespace gemsem
