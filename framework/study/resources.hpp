// Refuses a run that cannot fit, before it starts.
#pragma once

#include <filesystem>

#include "methods/solve.hpp"

namespace gemsem {

/// The cause and the remedy if the run needs more memory than this process can have; otherwise empty.
std::string memory_refusal(const Cost& cost);

/// Throws std::system_error if the folder's disk has no room for the fields.
void require_disk_space(const Case& problem, const std::filesystem::path& folder);

}  // namespace gemsem
