// What drives each channel of the damped path, and how the bodies' response to it is found.
#pragma once

#include "methods/gem/damped/damped_sum.hpp"
#include "methods/gem/damped/data_sources.hpp"

namespace gemsem {

struct Drives {
    std::vector<Channel> channels;
    std::function<Wave(Response& response, Complex omega, Index channel)> scatter;
    double error = 0;  ///< in the potential, of the signals' own quadrature
};

/// Each source's wave is advanced by its travel time to the results, which leaves a smooth response. A plane wave is
/// moved there instead, which is the same, and keeps it in range at any distance.
std::vector<Source> advanced_sources(const Case& problem, const GemPart& part);

/// A channel for each signal, on a cluster with the advanced sources. The part must outlive them.
Drives signal_drives(const GemPart& part, const DampedLine& line);

/// One channel for f and g together, or with a filter one for each, since they differ before t = 0. The sources must
/// outlive them.
Drives data_drives(const Case& problem, const GemPart& part, const DampedLine& line, const DataSources& sources);

}  // namespace gemsem
