#include "support/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <optional>
#include <utility>

#include "gemsem/errors.hpp"
#include "support/context.hpp"

namespace gemsem {
namespace {

thread_local RunContext::Assignment assignment;

/// Hands out the indices in rising order, so that the first task to fail is the same however the threads are timed.
class Loop {
public:
    Loop(Index count, const std::function<void(Index)>& task) : count_(count), task_(task), failed_index_(count) {}

    void work() noexcept {
        for (Index i = next_++; i < count_; i = next_++) {
            try {
                throw_if_interrupted();
                task_(i);
            } catch (...) {
                note_failure(i);
            }
        }
    }

    void rethrow_failure() const {
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    void note_failure(Index index) {
        next_ = count_;
        const std::lock_guard lock(mutex_);
        if (index > failed_index_) return;
        failed_index_ = index;
        failure_ = std::current_exception();
    }

    Index count_;
    const std::function<void(Index)>& task_;
    std::atomic<Index> next_ = 0;
    std::mutex mutex_;
    Index failed_index_;
    std::exception_ptr failure_;
};

}  // namespace

RunContext::RunContext(int threads, std::function<bool()> should_stop)
    : pool_(threads > 0 ? threads : default_thread_count()),
      should_stop_(std::move(should_stop)),
      outer_(std::exchange(assignment, {.context = this})) {}

RunContext::~RunContext() {
    assignment = outer_;
}

int default_thread_count() {
    if (const char* stated = std::getenv("OMP_NUM_THREADS")) {
        if (const int count = std::atoi(stated); count > 0) return count;
    }
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
    return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

int thread_count() {
    return assignment.context != nullptr ? assignment.context->pool().size() : default_thread_count();
}

void parallel_for(Index count, const std::function<void(Index)>& task) {
    if (count <= 1 || assignment.in_loop) {
        throw_if_interrupted();
        for (Index i = 0; i < count; ++i) task(i);
        return;
    }
    std::optional<RunContext> fallback;
    RunContext& context = assignment.context != nullptr ? *assignment.context : fallback.emplace();
    Loop loop(count, task);
    const auto threads = static_cast<int>(std::min<Index>(count, context.pool().size()));
    context.pool().share(threads, [&] {
        const RunContext::Assignment before = std::exchange(assignment, {.context = &context, .in_loop = true});
        loop.work();
        assignment = before;
    });
    loop.rethrow_failure();
}

void parallel_pieces(Index count, Index piece, const std::function<void(Index, Index)>& task) {
    parallel_for((count + piece - 1) / piece, [&](Index i) { task(i * piece, std::min(piece, count - i * piece)); });
}

void throw_if_interrupted() {
    if (assignment.context != nullptr && assignment.context->should_stop()) throw Interrupted();
}

}  // namespace gemsem
