// Figures and the one-file report, drawn from stored results alone.
#pragma once

#include <filesystem>

namespace gemsem {

/// Reads the run in the folder `results`, and writes report.html and figures/ into the existing folder `target`.
/// Throws if anything cannot be read or written.
void write_report(const std::filesystem::path& results, const std::filesystem::path& target);

/// The same for the folder of a study. The report links to those of its runs, relative to `results`.
void write_study_report(const std::filesystem::path& results, const std::filesystem::path& target);

}  // namespace gemsem
