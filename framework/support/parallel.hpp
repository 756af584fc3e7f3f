// Loops on the threads of the current run. Outside any RunContext they use the default number, and are never stopped.
#pragma once

#include <functional>

#include "gemsem/types.hpp"

namespace gemsem {

int thread_count();

/// Runs task(0), ..., task(count - 1) on all threads; inside another such loop, on the calling thread.
/// If tasks throw, the rest are skipped and the exception of the lowest index is thrown again here.
void parallel_for(Index count, const std::function<void(Index)>& task);

/// The same over consecutive pieces [first, first + size) of at most `piece` items.
void parallel_pieces(Index count, Index piece, const std::function<void(Index first, Index size)>& task);

/// Throws `Interrupted` if the run should stop. The loops call it before each task.
void throw_if_interrupted();

}  // namespace gemsem
