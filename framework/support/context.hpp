// What one run has for itself, so that several can share a process: its threads, and whether it should stop.
#pragma once

#include <functional>

#include "support/thread_pool.hpp"

namespace gemsem {

/// While it lives, it is the current context of the thread that made it, and of the tasks of that thread's loops.
class RunContext {
public:
    /// 0 threads stands for `default_thread_count`. `should_stop` is asked often, and from any of the threads.
    explicit RunContext(int threads = 0, std::function<bool()> should_stop = {});
    RunContext(const RunContext&) = delete;
    RunContext& operator=(const RunContext&) = delete;
    ~RunContext();

    ThreadPool& pool() { return pool_; }
    bool should_stop() const { return should_stop_ && should_stop_(); }

    /// What a thread is working for.
    struct Assignment {
        RunContext* context = nullptr;
        bool in_loop = false;
    };

private:
    ThreadPool pool_;
    std::function<bool()> should_stop_;
    Assignment outer_;
};

/// OMP_NUM_THREADS, by which batch scripts customarily state it; otherwise the cores on which this process may run.
int default_thread_count();

}  // namespace gemsem
