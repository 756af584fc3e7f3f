// gemsem check-plugin
#include <fmt/format.h>

#include "api/plugin_check.hpp"
#include "cli/loading.hpp"

namespace gemsem::cli {
namespace {

Status run_checks(const Invocation& invocation) {
    std::optional<std::filesystem::path> case_file;
    if (invocation.has("case")) case_file = invocation.values("case").front();
    const std::vector<std::string> folders = invocation.values("plugin-path");
    const PluginCheck result = check_plugin(invocation.operands.front(), case_file, {folders.begin(), folders.end()});
    fmt::print("{}, with {}\n\n{}The plugin {}.\n", result.plugin, result.source, result.findings,
               result.passed ? "passes" : "fails");
    return result.passed ? Status::done : Status::failed;
}

}  // namespace

Command check_plugin_command() {
    return {"check-plugin",
            {"LIBRARY"},
            "Run the conformance checks on a plugin",
            {{"case", "CASE", "take its parameters from this case (default: its project's case.json)"},
             plugin_path_option()},
            run_checks};
}

}  // namespace gemsem::cli
