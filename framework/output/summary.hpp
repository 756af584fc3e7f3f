// Writes the JSON files of a run or a study. stored.hpp reads them back.
#pragma once

#include "case/case_file.hpp"
#include "output/stored.hpp"

namespace gemsem {

/// What passed between this process and the others of its job.
struct Traffic {
    int ranks = 1;
    Index exchanges = 0;
    double bytes = 0;    ///< received, this rank's own share included
    double seconds = 0;  ///< in the exchanges, most of it waiting for the slowest rank
};

/// How the results came about.
struct Effort {
    double seconds = 0;
    int threads = 1;
    Traffic traffic;
    Index reused_runs = 0;  ///< of a study
};

void write_summary(const BuiltCase& built, const Results& results, const Effort& effort,
                   const std::filesystem::path& folder);

void write_scene(const Scene& scene, std::span<const Point> probes, const std::filesystem::path& folder);

void write_study_summary(const StoredStudy& study, std::span<const Warning> warnings, const Effort& effort,
                         const std::filesystem::path& folder);

}  // namespace gemsem
