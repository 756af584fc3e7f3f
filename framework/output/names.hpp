// The names in a folder of results.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "case/case_file.hpp"

namespace gemsem {

namespace files {
inline constexpr const char* summary = "summary.json";
inline constexpr const char* resolved_case = "case.json";
inline constexpr const char* geometry = "geometry.json";
inline constexpr const char* probes = "probes.csv";
inline constexpr const char* resonances = "resonances.csv";
inline constexpr const char* harmonic = "harmonic.csv";
inline constexpr const char* far_field = "far_field.csv";
inline constexpr const char* forces = "forces.csv";
inline constexpr const char* cross_sections = "cross_sections.csv";
inline constexpr const char* fields = "fields.nc";
inline constexpr const char* report = "report.html";
inline constexpr const char* sweep = "sweep.csv";
inline constexpr const char* tracks = "tracks.csv";
}  // namespace files

/// Of the result files. It rises only when an older release could misread them.
inline constexpr int result_format = 1;

std::string_view program_version();

/// The files that a run of this case may write, its report apart.
std::vector<std::string> result_names(const BuiltCase& built);

}  // namespace gemsem
