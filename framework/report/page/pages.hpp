// The whole of report.html.
#pragma once

#include "report/content/charts.hpp"
#include "report/content/fields.hpp"

namespace gemsem::report {

std::string run_page(const StoredRun& run, const RunCharts& charts, const RunFields& fields);

std::string study_page(const StoredStudy& study, std::span<const ChartGroup> charts);

}  // namespace gemsem::report
