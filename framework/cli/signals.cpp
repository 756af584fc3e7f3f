#include "cli/signals.hpp"

#include <csignal>

#include "gemsem/gemsem.hpp"

namespace gemsem::cli {
namespace {

volatile std::sig_atomic_t received = 0;

void on_signal(int number) {
    received = number;
    interrupt();
}

}  // namespace

void interrupt_on_signals() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction action {};
        // What nohup ignores stays ignored.
        if (sigaction(number, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
        action.sa_handler = on_signal;
        action.sa_flags = SA_RESETHAND | SA_RESTART;
        sigaction(number, &action, nullptr);
    }
    // A limit on file sizes then fails the write, as a full disk does.
    std::signal(SIGXFSZ, SIG_IGN);
}

void pass_on_signal() {
    if (received != 0) std::raise(received);
}

}  // namespace gemsem::cli
