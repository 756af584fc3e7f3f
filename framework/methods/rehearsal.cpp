#include "methods/rehearsal.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>

#include "gemsem/errors.hpp"
#include "gemsem/linalg.hpp"
#include "support/context.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// The first runs of a short step are slowed by cold caches and fresh memory. It is repeated until it has taken so long
/// in all, or has run so often.
constexpr double short_step_seconds = 0.02;
constexpr int most_step_runs = 6;
/// A step that had to be stopped is taken to have been this far.
constexpr double share_when_stopped = 0.5;

/// Unlike the wall clock, it is not misled by other programs or runs.
double thread_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double least_seconds(int repeats, const std::function<void()>& work) {
    double least = HUGE_VAL;
    for (int i = 0; i < repeats; ++i) {
        const double start = thread_seconds();
        work();
        least = std::min(least, thread_seconds() - start);
    }
    return least;
}

/// A run's time goes about equally into matrix products and special functions.
double measure_slowness() {
    constexpr Index rows = 128;
    constexpr int repeats = 3;
    constexpr double reference_product_seconds = 7e-4;
    constexpr double reference_function_seconds = 9e-4;
    const ComplexMatrix matrix = random_matrix(rows, rows, 1);
    ComplexMatrix result;
    const double products = least_seconds(repeats, [&] { result = product(matrix, matrix); });
    const double functions = least_seconds(repeats, [&] {
        std::ranges::transform(matrix.values(), result.values().begin(), [](Complex z) { return std::exp(z); });
    });
    const double slowness = (products / reference_product_seconds + functions / reference_function_seconds) / 2;
    // A clock may be too coarse for so short a time.
    return slowness > 0 ? slowness : 1;
}

}  // namespace

double machine_slowness() {
    static const double slowness = measure_slowness();
    return slowness;
}

double Rehearsal::time(double foreseen, const std::function<void()>& step, double share) {
    if (foreseen >= share * seconds_left()) return foreseen;
    throw_if_interrupted();
    const double start = thread_seconds();
    const double deadline = start + share * seconds_left_;
    double seconds = 0;
    try {
        const RunContext one_thread(1, [&] { return thread_seconds() > deadline; });
        seconds = least_seconds(1, step);
        for (int runs = 1; runs < most_step_runs; ++runs) {
            const double now = thread_seconds();
            if (now - start > short_step_seconds || now + 2 * seconds > deadline) break;
            seconds = std::min(seconds, least_seconds(1, step));
        }
    } catch (const Interrupted&) {
        seconds = std::max(foreseen * machine_slowness(), (thread_seconds() - start) / share_when_stopped);
    }
    seconds_left_ -= thread_seconds() - start;
    return seconds / machine_slowness();
}

}  // namespace gemsem
