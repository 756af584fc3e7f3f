// The host's threads.
#pragma once

#include <functional>

#include "gemsem/types.hpp"

namespace gemsem {

/// 0 restores the default: every core that the process may use.
void set_thread_count(int count);
int thread_count();

/// Runs task(0), ..., task(count - 1) on all threads; inside another such loop, on the calling thread.
/// If tasks throw, the rest are skipped and one of the exceptions is thrown again here.
void parallel_for(Index count, const std::function<void(Index)>& task);

/// The same over consecutive pieces [first, first + size) of at most `piece` items.
void parallel_pieces(Index count, Index piece, const std::function<void(Index first, Index size)>& task);

/// Makes parallel loops throw `Interrupted` from now on. Safe in a signal handler.
void request_interrupt() noexcept;
void withdraw_interrupt() noexcept;
void throw_if_interrupted();

}  // namespace gemsem
