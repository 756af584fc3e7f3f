// All the files of a run but fields.nc, which is written while it is computed, and the report.
#pragma once

#include "output/summary.hpp"

namespace gemsem {

void write_run(const BuiltCase& built, const Results& results, const Effort& effort,
               const std::filesystem::path& folder);

}  // namespace gemsem
