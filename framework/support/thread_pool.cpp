#include "support/thread_pool.hpp"

#include <algorithm>
#include <chrono>
#include <string>
#include <system_error>

namespace gemsem {
namespace {

/// Waking a thread takes longer than many a gap between two loops, so it watches for this long before it sleeps.
constexpr std::chrono::microseconds watch_time{300};

template <class Condition>
void await(std::condition_variable& signal, std::unique_lock<std::mutex>& lock, Condition is_met) {
    lock.unlock();
    const auto end = std::chrono::steady_clock::now() + watch_time;
    while (!(is_met() && lock.try_lock()) && std::chrono::steady_clock::now() < end) std::this_thread::yield();
    if (!lock.owns_lock()) lock.lock();
    signal.wait(lock, is_met);
}

}  // namespace

ThreadPool::~ThreadPool() {
    std::unique_lock lock(mutex_);
    closing_ = true;
    lock.unlock();
    offered_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
}

void ThreadPool::share(int threads, const std::function<void()>& job) {
    const int wanted = std::min(threads, size_) - 1;
    try {
        while (std::ssize(helpers_) < wanted) helpers_.emplace_back([this] { serve(); });
    } catch (const std::system_error& error) {
        throw std::system_error(error.code(), "cannot start " + std::to_string(size_) + " threads; ask for fewer");
    }

    std::unique_lock lock(mutex_);
    job_ = &job;
    vacancies_ = wanted;
    lock.unlock();
    offered_.notify_all();

    job();

    lock.lock();
    vacancies_ = 0;
    await(finished_, lock, [this] { return busy_ == 0; });
}

void ThreadPool::serve() {
    std::unique_lock lock(mutex_);
    while (true) {
        await(offered_, lock, [this] { return closing_ || vacancies_ > 0; });
        if (closing_) return;
        --vacancies_;
        ++busy_;
        lock.unlock();
        (*job_)();
        lock.lock();
        --busy_;
        if (busy_ == 0) finished_.notify_one();
    }
}

}  // namespace gemsem
