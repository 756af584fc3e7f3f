// gemsem run, and gemsem report
#include <fmt/format.h>

#include <thread>

#include "cli/closing_summary.hpp"
#include "cli/console.hpp"
#include "cli/loading.hpp"
#include "cli/signals.hpp"

namespace gemsem::cli {
namespace {

namespace fs = std::filesystem;

fs::path output_folder(const Invocation& invocation) {
    if (invocation.has("out")) return invocation.values("out").front();
    const fs::path name = fs::path(invocation.operands.front()).stem();
    return fs::path("results") / (name == "." || name == ".." ? "case" : name);
}

Status status_of(const Outcome& outcome) {
    if (outcome.sweep && !outcome.sweep->failures.empty()) return Status::failed;
    return outcome.falls_short ? Status::unconverged : Status::done;
}

Outcome run_with_progress(const Invocation& invocation, const MpiSession* mpi) {
    RunOptions options{.threads = chosen_threads(invocation), .report = !invocation.has("no-report"), .mpi = mpi};
    const Simulation simulation = load_simulation(invocation, load_plugins(invocation, mpi && mpi->rank() > 0));
    ProgressBar bar;
    if (!invocation.has("quiet")) options.progress = std::bind_front(&ProgressBar::show, &bar);
    options.on_start = [](double seconds) {
        if (seconds < 600) return;
        print_warning(
            fmt::format("this run will take {}. If that is a surprise, check the units and `medium`; "
                        "`gemsem check` prints the sizes.",
                        rough_time(seconds)));
    };
    interrupt_on_signals();
    return simulation.run(output_folder(invocation), options);
}

Status run_and_tell(const Invocation& invocation, const MpiSession* mpi) {
    const auto start = std::chrono::steady_clock::now();
    const Outcome outcome = run_with_progress(invocation, mpi);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    print_warnings(outcome.warnings);
    if (outcome.sweep) std::ranges::for_each(outcome.sweep->failures, print_error);
    if (!invocation.has("quiet") && (outcome.results || outcome.sweep)) {
        fmt::print("{}", closing_summary(outcome, output_folder(invocation), elapsed.count()));
    }
    // The launcher may end this rank as soon as another has left.
    std::fflush(stdout);
    return status_of(outcome);
}

Status run(const Invocation& invocation) {
    if (invocation.has("no-mpi")) return run_and_tell(invocation, nullptr);
    const MpiSession mpi;
    try {
        return run_and_tell(invocation, &mpi);
    } catch (...) {
        if (mpi.size() == 1) throw;
        // Most faults strike every rank. The others give rank 0 time to tell of it, so that it is told once.
        if (mpi.rank() > 0) std::this_thread::sleep_for(std::chrono::milliseconds(1500 + 10 * mpi.rank()));
        mpi.abort(static_cast<int>(report_exception()));
    }
}

Status report(const Invocation& invocation) {
    const fs::path folder = invocation.operands.front();
    interrupt_on_signals();
    print_warnings(draw_report(folder));
    if (!invocation.has("quiet")) fmt::print("Drew {}\n", (folder / "report.html").string());
    return Status::done;
}

Option quiet_option() {
    return {"quiet", "", "print only warnings and errors"};
}

}  // namespace

Command run_command() {
    return {"run",
            {"CASE"},
            "Run a case, or the study that its sweep describes",
            {{"out", "DIR", "write the results here (default: results/ and the case's name)"},
             set_option(),
             threads_option(),
             plugin_path_option(),
             {"no-report", "", "draw neither report.html nor figures/"},
             {"no-mpi", "", "under mpirun or srun, run alone instead of sharing the work"},
             quiet_option()},
            run};
}

Command report_command() {
    return {"report", {"DIR"}, "Draw the figures and the report again from stored results", {quiet_option()}, report};
}

}  // namespace gemsem::cli
