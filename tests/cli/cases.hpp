// Small cases, and ways to compare what they give.
#pragma once

#include <cmath>

#include "support/catch.hpp"
#include "support/program.hpp"

namespace gemsem::test {

inline const std::string gate_folder = GEMSEM_BUILD_DIR "/tests/gate";

inline const std::string harmonic_case = R"({
    "parameters": {"size": 0.5},
    "scatterers": [{"type": "cylinder-array", "centres": [[0, 0]], "radius": "size"}],
    "incident": {"type": "plane-wave", "direction": 0},
    "harmonic": {"omega": [1, 2], "far_field": [0, 1], "fields": false},
    "probes": {"points": [[2, 0], [0.1, 0]]}})";

inline const std::string pulse_case = R"json({
    "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": 0.8}],
    "initial": {"potential": "exp(-2*(x^2 + y^2))"},
    "domain": {"x": [-3, 3], "y": [-3, 3]},
    "gem": {"omega_max": 3, "incident_orders": 6, "space_quadrature": {"type": "midpoint-grid", "spacing": 0.2},
            "frequency_quadrature": {"type": "uniform", "points": 60}},
    "probes": {"points": [[0, 0], [2, 1]], "times": [0, 1, 2]},
    "snapshots": {"times": [0, 1], "spacing": 0.25}})json";

/// It has two resonances.
inline const std::string resonance_case = R"({
    "parameters": {"gap": 0.5},
    "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": "gap"}],
    "resonances": {"real": [0.2, 1.2], "imag": [-0.9, 0], "fields": false}})";

inline void require_status(const Outcome& outcome, int status) {
    INFO(outcome.err);
    REQUIRE(outcome.status == status);
}

inline void check_close(const Table& first, const Table& second, const std::string& column, double tolerance) {
    const std::vector<double> a = first.numbers(column);
    const std::vector<double> b = second.numbers(column);
    REQUIRE((a.size() == b.size() && !a.empty()));
    for (std::size_t i = 0; i < a.size(); ++i) {
        INFO(column << ", row " << i);
        CHECK(std::abs(a[i] - b[i]) <= tolerance * std::max(1.0, std::abs(a[i])));
    }
}

/// The content of each file in and under a folder.
inline std::map<std::string, std::string> contents(const Workspace& work, const std::string& folder) {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(work.path(folder))) {
        if (entry.is_regular_file()) {
            files[entry.path().lexically_relative(work.path(folder))] = work.read(entry.path());
        }
    }
    return files;
}

}  // namespace gemsem::test
