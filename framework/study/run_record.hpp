// A hidden file in each run of a study. It has all that the study needs of the run, so that a run which was found
// finished, or was done by another rank, is treated exactly as one that was just computed.
#pragma once

#include <set>

#include "output/stored.hpp"

namespace gemsem {

struct RunRecord {
    std::string folder;  ///< the name that the study gave it
    std::string fingerprint;
    bool converged = false;
    bool falls_short = false;
    std::vector<LabelledValue> headline;
    std::vector<Warning> warnings;
    std::vector<Resonance> resonances;
};

void write_record(const RunRecord& record, const std::filesystem::path& folder);

/// Nothing if there is none, or it is damaged, or the folder has been renamed.
std::optional<RunRecord> read_record(const std::filesystem::path& folder);

/// Removes the runs of earlier studies from a folder: all whose subfolders are not among `kept`.
void discard_runs(const std::filesystem::path& folder, const std::set<std::string>& kept);

}  // namespace gemsem
