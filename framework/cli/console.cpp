#include "cli/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "gemsem/errors.hpp"
#include "support/memory.hpp"

namespace gemsem::cli {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

/// Messages quote case files, whose control characters must not reach the terminal.
void print_message(std::string_view kind, std::string_view message) {
    std::string text = fmt::format("{}: {}\n", kind, message);
    const auto is_control = [](unsigned char letter) { return letter < ' ' && letter != '\n' && letter != '\t'; };
    std::ranges::replace_if(text, is_control, '?');
    std::fputs(text.c_str(), stderr);
}

bool is_capable_terminal() {
    const char* terminal = std::getenv("TERM");
    return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

int terminal_width() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print_error(std::string_view message) {
    print_message("error", message);
}

void print_warning(std::string_view message) {
    print_message("warning", message);
}

std::string rough_time(double seconds) {
    if (seconds < 0.1) return "under 0.1 s";
    if (seconds < 90) return fmt::format("about {:.2g} s", seconds);
    if (seconds < 5400) return fmt::format("about {:.0f} min", seconds / 60);
    return fmt::format("about {:.3g} h", seconds / 3600);
}

void print_warnings(std::span<const Warning> warnings) {
    for (const Warning& warning : warnings) print_warning(warning.message);
}

Status report_exception() {
    try {
        throw;
    } catch (const InputError& error) {
        print_error(error.what());
        return Status::bad_input;
    } catch (const Interrupted&) {
        print_error("interrupted. Earlier results are as they were; a study resumes when you run it again.");
    } catch (const OutOfMemory& error) {
        print_error(error.what());
    } catch (const std::bad_alloc&) {
        print_error("out of memory. `gemsem check` shows the case's sizes; fewer --threads need less too.");
    } catch (const std::exception& error) {
        print_error(error.what());
    } catch (...) {
        print_error("failed for a reason that is no std::exception");
    }
    return Status::failed;
}

ProgressBar::ProgressBar() : on_terminal_(is_capable_terminal()) {}

ProgressBar::~ProgressBar() {
    if (!work_.empty()) std::fputs(erase_line, stderr);
}

void ProgressBar::show(std::string_view work, double share) {
    if (!on_terminal_ || (work == work_ && Clock::now() - drawn_ < std::chrono::milliseconds(80))) return;
    work_ = work;
    drawn_ = Clock::now();
    constexpr int cells = 30;
    const double done = share > 0 ? std::min(share, 1.0) : 0;
    const std::string filled(std::lround(cells * done), '#');
    const std::string line = fmt::format("[{:.<{}}] {:3.0f}% {}", filled, cells, 100 * done, work);
    std::fputs((erase_line + line.substr(0, terminal_width() - 1)).c_str(), stderr);
}

}  // namespace gemsem::cli
