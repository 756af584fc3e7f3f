// Charts and field panels as SVG that fits any width.
#pragma once

#include "report/content/chart.hpp"
#include "report/content/fields.hpp"
#include "report/page/html.hpp"

namespace gemsem::report {

/// The attributes that put a circle's centre at these fractions of a plot's sides.
Html circle_centre(Point fractions);

/// `overlay` is SVG to lie on top.
Html chart_html(const Chart& chart, const Html& overlay = {});
Html legend_html(const Chart& chart);

/// A section with the group's charts; beyond the first few they are folded away.
void add_charts(Page& page, const ChartGroup& group);

/// Axes, bodies and a colour bar, around an image that the script fills in.
Html panel_html(const FieldSequence& sequence, const std::string& name);

}  // namespace gemsem::report
