// The kinds of figure. Each refers to its arguments, which must outlive it.
#pragma once

#include "report/content/chart.hpp"
#include "report/content/fields.hpp"
#include "report/drawing/canvas.hpp"

namespace gemsem::report {

/// The bodies, the probes, the incident wave and the domain.
Figure geometry_figure(const StoredRun& run);

/// One or more charts, in as many columns as suit their number.
Figure chart_figure(const ChartGroup& group);

/// A chart whose x is an angle, and whose y starts at 0.
Figure polar_figure(const Chart& chart);

/// A column of panels over a colour bar for each frame, in rows of at most `most_columns`.
Figure field_figure(const FieldSequence& sequence, const std::vector<const Frame*>& frames, Index most_columns);

/// The panels of one frame side by side, for an animation.
Figure animation_figure(const FieldSequence& sequence, const Frame& frame);

}  // namespace gemsem::report
