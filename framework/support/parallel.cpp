#include "support/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "gemsem/errors.hpp"

namespace gemsem {
namespace {

std::atomic<int> chosen_threads = 0;
std::atomic<bool> interrupted = false;

}  // namespace

void set_thread_count(int count) {
    chosen_threads = count;
}

int thread_count() {
    return chosen_threads > 0 ? chosen_threads.load() : omp_get_max_threads();
}

void parallel_for(Index count, const std::function<void(Index)>& task) {
    if (count == 1 || omp_in_parallel() != 0) {
        throw_if_interrupted();
        for (Index i = 0; i < count; ++i) task(i);
        return;
    }
    std::exception_ptr failure;
    std::atomic<bool> failed = false;
#pragma omp parallel for schedule(dynamic) num_threads(thread_count())
    for (Index i = 0; i < count; ++i) {
        if (failed) continue;
        try {
            throw_if_interrupted();
            task(i);
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    }
    if (failure) std::rethrow_exception(failure);
}

void parallel_pieces(Index count, Index piece, const std::function<void(Index, Index)>& task) {
    parallel_for((count + piece - 1) / piece, [&](Index i) { task(i * piece, std::min(piece, count - i * piece)); });
}

void request_interrupt() noexcept {
    interrupted = true;
}

void withdraw_interrupt() noexcept {
    interrupted = false;
}

void throw_if_interrupted() {
    if (interrupted) throw Interrupted();
}

}  // namespace gemsem
