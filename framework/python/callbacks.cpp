#include "python/callbacks.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>

#include "gemsem/assert.hpp"

namespace gemsem::python {
namespace {

/// A reference that may be copied and dropped without the GIL.
std::shared_ptr<nb::object> share(nb::object object) {
    const auto drop = [](nb::object* held) {
        const nb::gil_scoped_acquire gil;
        delete held;
    };
    return {new nb::object(std::move(object)), drop};
}

template <class Work>
void in_python(const Work& work) {
    const nb::gil_scoped_acquire gil;
    try {
        work();
    } catch (nb::python_error& error) {
        throw PythonFailure(std::move(error));
    }
}

/// Keeps a run from contending for the GIL more often than a person would notice.
class Throttle {
public:
    bool is_due() {
        const Clock::time_point now = Clock::now();
        if (now - last_ < std::chrono::milliseconds(100)) return false;
        last_ = now;
        return true;
    }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point last_ = Clock::now();
};

/// Python runs its signal handlers only in its main thread, and only when asked to. So the thread that started the
/// run asks, and what a handler raises is then thrown in all the run's threads.
class SignalWatch {
public:
    void poll() {
        if (raised_) std::rethrow_exception(failure_);
        if (std::this_thread::get_id() != starter_ || !throttle_.is_due()) return;
        try {
            in_python([] {
                if (PyErr_CheckSignals() != 0) throw nb::python_error();
            });
        } catch (const PythonFailure&) {
            failure_ = std::current_exception();
            raised_ = true;
            throw;
        }
    }

private:
    std::thread::id starter_ = std::this_thread::get_id();
    Throttle throttle_;
    std::exception_ptr failure_;
    std::atomic<bool> raised_ = false;
};

struct ProgressRelay {
    void operator()(std::string_view work, double share) {
        if (work == last_work && !throttle.is_due()) return;
        last_work = work;
        in_python([&] { (*function)(last_work, share); });
    }

    std::shared_ptr<nb::object> function;
    std::string last_work;
    Throttle throttle;
};

}  // namespace

GivenFunction given_function(nb::callable function, Index variables, std::vector<std::string> constants) {
    const auto evaluate = [held = share(std::move(function))](ConstRealView arguments,
                                                              const GivenFunction::Constants& named,
                                                              std::span<double> values) {
        GEMSEM_ASSERT(arguments.stride == arguments.rows);
        in_python([&] {
            const auto width = static_cast<std::size_t>(arguments.rows);
            nb::ndarray<nb::numpy, const double> points(arguments.data, {values.size(), width});
            const nb::object returned = (*held)(points.cast(nb::rv_policy::copy), named);
            const auto result = nb::cast<nb::ndarray<const double, nb::ndim<1>, nb::c_contig>>(returned);
            GEMSEM_ASSERT(result.size() == values.size());
            std::copy_n(result.data(), values.size(), values.begin());
        });
    };
    return {variables, std::move(constants), evaluate};
}

RunOptions run_options(int threads, nb::object progress) {
    RunOptions options{.threads = threads};
    options.should_stop = [watch = std::make_shared<SignalWatch>()] {
        watch->poll();
        return false;
    };
    if (!progress.is_none()) options.progress = ProgressRelay{share(std::move(progress))};
    return options;
}

}  // namespace gemsem::python
