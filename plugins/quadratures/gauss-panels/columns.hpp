// The outer integral over a cell: where its vertical lines stand.
#pragma once

#include "cells.hpp"
#include "line_rule.hpp"

namespace gemsem::panels {

struct Column {
    double x = 0;
    double weight = 0;
};

/// The columns of the part of a cell that one panel in x spans. The panel suffices for a rectangle; a curved floor or
/// ceiling gets as many more as it needs.
std::vector<Column> columns(const Cell& cell, const Panel& panel, double tolerance);

}  // namespace gemsem::panels
