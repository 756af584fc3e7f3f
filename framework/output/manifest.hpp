// The hidden list of the files that gemsem wrote in a folder. No other file is ever replaced or removed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

namespace gemsem {

inline constexpr const char* manifest_name = ".gemsem-files";

/// Sizes in bytes, by paths relative to the folder.
using Manifest = std::map<std::string, std::uintmax_t>;

/// Empty if the folder has none. Paths that lead out of the folder are left out.
Manifest read_manifest(const std::filesystem::path& folder);
void write_manifest(const Manifest& manifest, const std::filesystem::path& folder);

/// Every file in and under the folder.
Manifest list_files(const std::filesystem::path& folder);

/// Whether the folder has a list, and every file on it at its size.
bool is_intact(const std::filesystem::path& folder);

/// Removes a file on the list, and its subfolder if that is then empty.
void remove_listed(const std::filesystem::path& folder, const std::string& name);

}  // namespace gemsem
