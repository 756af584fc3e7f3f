// Cases with the bundled plugins and `silent-disc`.
#pragma once

#include <fmt/format.h>

#include "case/case_file.hpp"
#include "gemsem/errors.hpp"
#include "methods/runs.hpp"

namespace gemsem::test {

/// Catch2 2 and 3 name this matcher differently.
inline auto mentions(const std::string& part) {
#if __has_include(<catch2/catch_all.hpp>)
    return Catch::Matchers::ContainsSubstring(part);
#else
    return Catch::Matchers::Contains(part);
#endif
}

inline const Registry& lossy_registry() {
    static const Registry registry(
        plugin_folders(std::vector<std::filesystem::path>{GEMSEM_BUILD_DIR "/tests/losses/plugins"}));
    return registry;
}

inline BuiltCase lossy_case(const std::string& scatterers, const std::string& keys) {
    return CaseFile::parse(R"({"scatterers": [)" + scatterers + "], " + keys + "}", ".").build(lossy_registry());
}

inline Results lossy_run(const std::string& scatterers, const std::string& keys) {
    return solve(lossy_case(scatterers, keys).problem, {});
}

/// The message with which the case is refused, on reading or on running it.
inline std::string refusal(const std::string& scatterers, const std::string& keys) {
    try {
        lossy_run(scatterers, keys);
    } catch (const InputError& error) {
        return error.what();
    }
    return "it was not refused";
}

/// A cylinder of radius 1 at the origin.
inline std::string unit_disc(const std::string& wall_keys) {
    return R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, )" + wall_keys + "}";
}

inline std::string point_list(std::span<const Point> points) {
    std::string text;
    for (const Point point : points) text += fmt::format("{}[{}, {}]", text.empty() ? "[" : ", ", point.x, point.y);
    return text + "]";
}

/// The keys of a harmonic run to 1e-10.
inline std::string harmonic_keys(double omega, std::span<const Point> probes,
                                 const std::string& incident = R"({"type": "plane-wave", "direction": 0})") {
    return fmt::format(R"("incident": {}, "harmonic": {{"omega": {}}}, "probes": {{"points": {}}}, "tolerance": 1e-10)",
                       incident, omega, point_list(probes));
}

inline std::string line_source_at(Point position) {
    return fmt::format(R"({{"type": "line-source", "position": [{}, {}]}})", position.x, position.y);
}

}  // namespace gemsem::test
