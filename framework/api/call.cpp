#include "api/call.hpp"

#include <algorithm>
#include <atomic>

namespace gemsem {
namespace {

/// The calls of `interrupt` so far, and how many of them had come when a run last ended. A run stops at any beyond
/// those answered at its start. So one interrupt reaches every run in progress, or else the next.
std::atomic<unsigned> interrupts_requested = 0;
std::atomic<unsigned> interrupts_answered = 0;

int threads_for(const RunOptions& options, const MpiRanks* ranks) {
    if (options.threads < 0) throw InputError("the number of threads cannot be negative");
    if (options.threads > 0 || ranks == nullptr) return options.threads;
    constexpr double rounding = 1e-9;  // of a sum of fractions that should be whole
    return std::clamp(static_cast<int>(ranks->share_of_cores() + rounding), 1, default_thread_count());
}

std::function<bool()> stop_condition(const RunOptions& options) {
    return [answered = interrupts_answered.load(), own = options.should_stop] {
        return interrupts_requested != answered || (own && own());
    };
}

}  // namespace

Call::Call(const RunOptions& options, MpiRanks* ranks)
    : context_(threads_for(options, ranks), stop_condition(options)),
      team_(ranks, MemoryBudget(ranks != nullptr ? ranks->ranks_on_this_machine() : 1)) {}

Call::~Call() {
    interrupts_answered = interrupts_requested.load();
}

void interrupt() noexcept {
    ++interrupts_requested;
}

}  // namespace gemsem
