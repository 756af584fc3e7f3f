#include "api/plugin_check.hpp"

#include <fmt/format.h>

#include <fstream>

#include "case/case_file.hpp"
#include "gemsem/conformance.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

/// Beside the library, or in a project that has it in build/ or build/CONFIGURATION/.
std::optional<fs::path> nearby_case(const LoadedPlugin& plugin) {
    const std::string quoted_type = fmt::format("\"{}\"", plugin.descriptor->type);
    fs::path folder = plugin.file;
    for (int level = 0; level < 3; ++level) {
        folder = folder.parent_path();
        std::ifstream file(folder / "case.json");
        for (std::string line; std::getline(file, line);) {
            if (line.find(quoted_type) != std::string::npos) return folder / "case.json";
        }
    }
    return {};
}

/// One report for all of the plugin's bodies, or one for each place where the case uses it.
std::vector<conformance::Report> check_uses(const Descriptor& descriptor, const Case& problem) {
    std::vector<conformance::Report> reports;
    const auto check = [&](const auto& plugin) {
        if (plugin.type == descriptor.type) reports.push_back(conformance::check(descriptor.kind, *plugin.instance));
    };
    if (problem.gem) {
        check(problem.gem->space_quadrature);
        check(problem.gem->frequency_quadrature);
    }
    if (problem.sem) check(problem.sem->space_quadrature);
    if (problem.resonances) std::ranges::for_each(problem.resonances->finders, check);

    std::vector<const Body*> bodies;
    for (const PlacedBody& placed : problem.bodies) {
        if (placed.type == descriptor.type) bodies.push_back(placed.body.get());
    }
    if (!bodies.empty()) reports.push_back(conformance::check(bodies));
    return reports;
}

std::vector<conformance::Report> check_in_case(const LoadedPlugin& plugin, const fs::path& case_file,
                                               const std::vector<fs::path>& folders) {
    Registry registry(plugin_folders(folders));
    registry.prefer(plugin);
    auto reports = check_uses(*plugin.descriptor, CaseFile::read(case_file).build(registry).problem);
    if (reports.empty()) {
        throw InputError(fmt::format("{} does not use the plugin '{}'; name a case that does with --case",
                                     case_file.string(), plugin.descriptor->type));
    }
    return reports;
}

conformance::Report check_example(const LoadedPlugin& plugin) {
    const Descriptor& descriptor = *plugin.descriptor;
    const std::string_view parameters = descriptor.example.empty() ? "{}" : descriptor.example;
    try {
        const auto component = create_component(descriptor, parameters, {}, plugin.file.parent_path());
        return conformance::check(descriptor.kind, *component);
    } catch (const InputError& error) {
        throw InputError(fmt::format(
            "{}\nName a case that uses the plugin with --case, or give its descriptor an example.", error.what()));
    }
}

}  // namespace

PluginCheck check_plugin(const fs::path& library, std::optional<fs::path> case_file,
                         const std::vector<fs::path>& folders) {
    if (!fs::is_regular_file(library)) {
        throw InputError(
            fmt::format("there is no file '{}'; name the plugin's library, such as build/NAME.so", library.string()));
    }
    const LoadedPlugin plugin = load_plugin(library);
    const Descriptor& descriptor = *plugin.descriptor;
    if (!case_file) case_file = nearby_case(plugin);

    PluginCheck result{fmt::format("{} {}, a {}", descriptor.type, descriptor.version, kind_name(descriptor.kind))};
    result.source = descriptor.example.empty() ? "its defaults" : fmt::format("its example {}", descriptor.example);
    if (case_file) result.source = fmt::format("the parameters in {}", case_file->string());
    for (const conformance::Report& report :
         case_file ? check_in_case(plugin, *case_file, folders) : std::vector{check_example(plugin)}) {
        result.findings += report.text() + "\n";
        result.passed = result.passed && report.passed();
    }
    return result;
}

}  // namespace gemsem
