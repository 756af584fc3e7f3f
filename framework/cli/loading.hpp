// The options that several commands share, and what they load.
#pragma once

#include "cli/command.hpp"
#include "gemsem/gemsem.hpp"

namespace gemsem::cli {

Option plugin_path_option();
Option set_option();
Option threads_option();

/// Warns of the files that gave no plugin, unless `silent`.
Plugins load_plugins(const Invocation& invocation, bool silent = false);
/// The case that the first operand names.
Simulation load_simulation(const Invocation& invocation, const Plugins& plugins);
int chosen_threads(const Invocation& invocation);

}  // namespace gemsem::cli
