// The charts of a run and of a study. A group has no charts where the results give nothing to show.
#pragma once

#include "output/stored.hpp"
#include "report/content/chart.hpp"
#include "report/content/units.hpp"

namespace gemsem::report {

struct RunCharts {
    ChartGroup resonances;  ///< the complex plane comes first
    ChartGroup traces;
    ChartGroup difference;
    ChartGroup spectrum;
    ChartGroup insertion_loss;  ///< only in SI units
    ChartGroup response;
    ChartGroup cross_section;
    ChartGroup forces;
    ChartGroup far_field;          ///< against frequency, if there are only a few angles
    ChartGroup far_field_pattern;  ///< otherwise against the angle, to be drawn in polar form
};

RunCharts run_charts(const StoredRun& run);

/// The tracks in the complex plane, and their frequency and Q against the parameter.
std::vector<ChartGroup> track_charts(const StoredStudy& study);

// What the files that make the charts share.

void add_harmonic_charts(const StoredRun& run, RunCharts& charts);
/// In SI. It has no chart if the probes' times do not resolve the GEM's band.
ChartGroup probe_spectra(const StoredRun& run);
void mark_resonances(Chart& chart, const Results& results, const Units& units);
/// For the real part of a complex frequency.
Quantity real_frequency_axis(const Units& units);
std::string probe_name(const Results& results, Index probe, const Units& units);
/// Empty if there is no such row.
std::vector<double> matrix_row(const RealMatrix& matrix, Index row);

}  // namespace gemsem::report
