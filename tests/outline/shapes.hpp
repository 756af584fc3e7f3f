#pragma once

#include "methods/runs.hpp"

namespace gemsem::test {

inline const std::string unit_square = "[[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]";

inline bool says(const std::string& message, const std::string& words) {
    return message.find(words) != std::string::npos;
}

/// `keys` follow the vertices, each after a comma.
inline std::string polygon(const std::string& vertices, const std::string& keys = "") {
    return R"({"type": "polygon", "vertices": )" + vertices + keys + "}";
}

inline std::string screen(const std::string& vertices, const std::string& keys = "") {
    return R"({"type": "screen", "vertices": )" + vertices + keys + "}";
}

inline std::string plane_wave(double direction) {
    return fmt::format(R"({{"type": "plane-wave", "direction": {}}})", direction);
}

inline std::string line_source(Point position) {
    return fmt::format(R"({{"type": "line-source", "position": [{}, {}]}})", position.x, position.y);
}

/// Of a run that must converge.
inline HarmonicResults harmonic(const std::string& scatterers, const std::string& incident, const std::string& omega,
                                const std::string& probes, double tolerance) {
    const Results results =
        solved(scatterers, fmt::format(R"("incident": {}, "probes": {{"points": {}}}, "tolerance": {},
        "harmonic": {{"omega": {}, "far_field": [0, 2], "fields": false}})",
                                       incident, probes, tolerance, omega));
    REQUIRE(results.converged());
    return *results.harmonic;
}

}  // namespace gemsem::test
