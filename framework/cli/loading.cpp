#include "cli/loading.hpp"

#include <fmt/format.h>

#include <charconv>

#include "cli/console.hpp"

namespace gemsem::cli {

Option plugin_path_option() {
    return {"plugin-path", "DIR", "also load the plugins in this folder", true};
}

Option set_option() {
    return {"set", "NAME=VALUE", "change a parameter, or a key such as gem.omega_max", true};
}

Option threads_option() {
    return {"threads", "N", "use N threads (default: every core)"};
}

Plugins load_plugins(const Invocation& invocation, bool silent) {
    const std::vector<std::string> folders = invocation.values("plugin-path");
    Plugins plugins(std::vector<std::filesystem::path>(folders.begin(), folders.end()));
    if (!silent) std::ranges::for_each(plugins.faults(), print_warning);
    return plugins;
}

Simulation load_simulation(const Invocation& invocation, const Plugins& plugins) {
    Simulation simulation = Simulation::read(invocation.operands.front(), plugins);
    for (const std::string& assignment : invocation.values("set")) simulation.set(assignment);
    return simulation;
}

int chosen_threads(const Invocation& invocation) {
    if (!invocation.has("threads")) return 0;
    constexpr int most = 1024;
    const std::string text = invocation.values("threads").front();
    int count = 0;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, count).ptr != end || count < 1 || count > most) {
        throw InputError(fmt::format("--threads is '{}', but must be a whole number from 1 to {}", text, most));
    }
    return count;
}

}  // namespace gemsem::cli
