// The few lines at the end of a run: what was found, how well, and where it is.
#pragma once

#include "gemsem/gemsem.hpp"

namespace gemsem::cli {

std::string closing_summary(const Outcome& outcome, const std::filesystem::path& folder, double seconds);

/// A line of a table of two columns.
std::string table_line(std::string_view label, std::string_view text);

/// An angular frequency as "440 Hz" or "1.5 kHz".
std::string in_hertz(double omega);

/// "1 run", "2 runs"
std::string counted(Index count, std::string_view noun, std::string_view plural = "");

}  // namespace gemsem::cli
