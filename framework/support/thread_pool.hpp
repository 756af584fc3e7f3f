// Threads that help the one that owns them. They start when first needed and end with the pool, so that none is left
// between runs: a process may then fork, which OpenMP's lasting threads do not survive.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace gemsem {

class ThreadPool {
public:
    /// The owner counts as one of the threads.
    explicit ThreadPool(int threads) : size_(threads) {}
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;
    ~ThreadPool();

    int size() const { return size_; }

    /// Calls `job` on this thread, and on up to `threads` - 1 others that are ready before that call ends. Returns when
    /// all the calls have. So the job must take its work from a common store until none is left. It must not throw.
    void share(int threads, const std::function<void()>& job);

private:
    void serve();

    int size_;
    std::vector<std::thread> helpers_;
    std::mutex mutex_;
    std::condition_variable offered_;
    std::condition_variable finished_;
    const std::function<void()>* job_ = nullptr;
    // These change only under the mutex. They are atomic so that a thread may watch them before it sleeps.
    std::atomic<int> vacancies_ = 0;  ///< how many more helpers may join the job
    std::atomic<int> busy_ = 0;
    std::atomic<bool> closing_ = false;
};

}  // namespace gemsem
