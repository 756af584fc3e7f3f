// Cases for the tests of the host's layers, read as the program reads them and with the real plugins.
#pragma once

#include <fmt/format.h>

#include "case/case_file.hpp"

namespace gemsem::test {

/// `keys` is a case without its outer braces.
inline Case parsed_case(const std::string& keys) {
    static const Registry registry(plugin_folders());
    return CaseFile::parse("{" + keys + "}", ".").build(registry).problem;
}

/// `scatterers` is the list without its brackets.
inline std::vector<PlacedBody> parsed_bodies(const std::string& scatterers) {
    return parsed_case(R"("resonances": {"real": [0, 1], "imag": [-1, 0]}, "scatterers": [)" + scatterers + "]").bodies;
}

inline const std::string paper_ring =
    R"({"type": "split-ring", "radius": 1, "half_opening": "pi/4", "orientation": "pi"})";
inline const std::string paper_cylinders =
    R"({"type": "cylinder-array", "centres": [[0.5, 0.5], [-0.5, 0.5], [0.5, -0.5], [-0.5, -0.5]], "radius": 0.33})";
inline const std::string kite = R"j({"type": "curve", "x": "cos(s) + 0.65*cos(2*s) - 0.65", "y": "1.5*sin(s)"})j";
/// A ring, a soft cylinder, a penetrable one and a hard ellipse.
inline const std::string mixture = R"j(
    {"type": "split-ring", "radius": 0.7, "half_opening": 0.5, "orientation": 1, "centre": [-1.1, 0.1]},
    {"type": "cylinder-array", "centres": [[0.9, 1]], "radius": 0.4, "wall": "soft"},
    {"type": "cylinder-array", "centres": [[0.8, -0.9]], "radius": 0.5, "material": {"speed": 0.6, "density": 3}},
    {"type": "curve", "x": "0.5*cos(s)", "y": "0.3*sin(s)", "centre": [-0.6, -1.7], "rotation": 0.6})j";

}  // namespace gemsem::test
