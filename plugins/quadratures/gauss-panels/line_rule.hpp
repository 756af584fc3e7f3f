// Gauss panels on a straight line, sized for a wavenumber that varies along it.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem::panels {

struct Panel {
    Interval range;
    int nodes = 0;
    double wavenumber = 0;  ///< the largest on it
};

/// The wavenumber at both ends of a line, and about every half wavelength between.
struct Sample {
    double position = 0;
    double wavenumber = 0;
};
std::vector<Sample> sample_line(Interval line, const std::function<double(double)>& wavenumber);

class LineRule {
public:
    explicit LineRule(double tolerance);

    /// The nodes that integrate a plane wave over a stretch in which its phase grows by this much.
    double nodes_for(double phase) const;
    /// Panels that cover the sampled line with few nodes.
    std::vector<Panel> panels(std::span<const Sample> samples) const;

private:
    static constexpr int most_nodes = 48;

    /// The largest phase for each number of nodes.
    std::array<double, most_nodes + 1> reach_{};
};

}  // namespace gemsem::panels
