// The CSV files of a study.
#pragma once

#include "output/stored.hpp"

namespace gemsem {

void write_sweep(const StoredStudy& study, const std::filesystem::path& folder);
void write_tracks(const StoredStudy& study, const std::filesystem::path& folder);

/// From the study's folder, given its parameters and runs.
std::vector<Track> read_tracks(const StoredStudy& study);

}  // namespace gemsem
