// The charts of a run and of a study. A group has no charts where the results give nothing to show.
#pragma once

#include "output/stored.hpp"
#include "report/content/chart.hpp"

namespace gemsem::report {

struct RunCharts {
    ChartGroup resonances;  ///< the complex plane comes first
    ChartGroup traces;
    ChartGroup difference;
    ChartGroup spectrum;
    ChartGroup response;
    ChartGroup cross_section;
    ChartGroup forces;
    ChartGroup far_field;          ///< against frequency, if there are only a few angles
    ChartGroup far_field_pattern;  ///< otherwise against the angle, to be drawn in polar form
};

RunCharts run_charts(const StoredRun& run);

/// The tracks in the complex plane, and their frequency and Q against the parameter.
std::vector<ChartGroup> track_charts(const StoredStudy& study);

}  // namespace gemsem::report
