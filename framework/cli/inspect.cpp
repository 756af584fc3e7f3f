// The commands that compute nothing: gemsem check, gemsem plugins and gemsem schema
#include <fmt/format.h>

#include "cli/closing_summary.hpp"
#include "cli/console.hpp"
#include "cli/loading.hpp"

namespace gemsem::cli {
namespace {

std::string rough_size(double bytes) {
    if (bytes < 1e9) return fmt::format("about {:.0f} MB", std::ceil(bytes / 1e6));
    return fmt::format("about {:.3g} GB", bytes / 1e9);
}

std::string forecast_lines(const Forecast& forecast) {
    std::string stages;
    for (const std::string& stage : forecast.stages) stages += (stages.empty() ? "" : ", ") + stage;
    std::string text = table_line("stages", stages);
    const auto add = [&](std::string_view label, double size) {
        if (size > 0) text += table_line(label, fmt::format("{:.0f}", size));
    };
    if (forecast.runs > 1) add("runs", forecast.runs);
    add("bodies", forecast.bodies);
    add("unknowns", forecast.unknowns);
    add("largest order", forecast.largest_order);
    if (forecast.omega_max > 0) {
        text += forecast.si_units ? table_line("band up to", in_hertz(forecast.omega_max))
                                  : table_line("omega up to", fmt::format("{:.4g}", forecast.omega_max));
    }
    add("frequencies", forecast.frequencies);
    add("space nodes", forecast.space_nodes);
    add("grid points", forecast.grid_points);
    return text + table_line("time", rough_time(forecast.seconds)) +
           table_line("memory", rough_size(forecast.memory_bytes));
}

Status check(const Invocation& invocation) {
    const RunOptions options{.threads = chosen_threads(invocation)};
    const Forecast forecast = load_simulation(invocation, load_plugins(invocation)).check(options);
    print_warnings(forecast.warnings);
    fmt::print("{} is valid\n{}", invocation.operands.front(), forecast_lines(forecast));
    std::fflush(stdout);
    if (!forecast.refusal.empty()) throw InputError(forecast.refusal);
    return Status::done;
}

Status plugins(const Invocation& invocation) {
    const Plugins loaded = load_plugins(invocation);
    if (!invocation.operands.empty()) {
        fmt::print("{}", loaded.describe(invocation.operands.front()));
        return Status::done;
    }
    std::string kind;
    for (const PluginInfo& plugin : loaded.list()) {
        if (plugin.kind != kind) fmt::print("{}s\n", kind = plugin.kind);
        fmt::print("  {:<18} {:<6} {}\n", plugin.type, plugin.version, plugin.summary);
    }
    fmt::print("\n`gemsem plugins TYPE` lists a plugin's parameters.\n");
    return Status::done;
}

Status schema(const Invocation& invocation) {
    const std::string text = load_plugins(invocation).schema();
    fmt::print("{}{}", text, text.ends_with('\n') ? "" : "\n");
    return Status::done;
}

}  // namespace

Command check_command() {
    return {"check",
            {"CASE"},
            "Validate a case; print the sizes, time and memory to expect",
            {set_option(), threads_option(), plugin_path_option()},
            check};
}

Command plugins_command() {
    return {"plugins", {"[TYPE]"}, "List the plugins, or describe one", {plugin_path_option()}, plugins};
}

Command schema_command() {
    return {"schema", {}, "Print the JSON Schema of a case, for editors", {plugin_path_option()}, schema};
}

}  // namespace gemsem::cli
