// Lets Ctrl-C, a batch system's SIGTERM or a lost terminal end a run tidily.
#pragma once

namespace gemsem::cli {

/// The first such signal interrupts the run; a second ends the process at once.
void interrupt_on_signals();

/// If one came, ends the process by it, which tells a calling script to stop too.
void pass_on_signal();

}  // namespace gemsem::cli
