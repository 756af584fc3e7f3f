// Messages and progress, on the standard error stream.
#pragma once

#include <chrono>

#include "cli/command.hpp"
#include "gemsem/results.hpp"

namespace gemsem::cli {

void print_error(std::string_view message);
void print_warning(std::string_view message);
void print_warnings(std::span<const Warning> warnings);

std::string rough_time(double seconds);

/// In a handler: prints the exception's message, and returns the exit status for it.
Status report_exception();

/// Draws only on a terminal, and leaves no trace.
class ProgressBar {
public:
    ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    void show(std::string_view work, double share);

private:
    using Clock = std::chrono::steady_clock;

    bool on_terminal_;
    std::string work_;
    Clock::time_point drawn_;
};

}  // namespace gemsem::cli
