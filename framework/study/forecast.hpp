// Checks a case and tells what it will need, without running it.
#pragma once

#include "gemsem/gemsem.hpp"
#include "study/study_runs.hpp"

namespace gemsem {

/// For a plan with or without a sweep. Throws InputError if any run is wrong.
Forecast forecast(const StudyPlan& plan);

}  // namespace gemsem
