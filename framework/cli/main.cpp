#include <fmt/format.h>
#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>

#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "gemsem/gemsem.hpp"

namespace gemsem::cli {
namespace {

std::vector<Command> all_commands() {
    return {run_command(),    check_command(),      report_command(),      plugins_command(),
            schema_command(), new_plugin_command(), check_plugin_command()};
}

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
    const auto found = std::ranges::find(commands, name, &Command::name);
    if (found != commands.end()) return *found;
    if (name.ends_with(".json")) throw InputError(fmt::format("a command must come first: gemsem run {}", name));
    std::string names;
    for (const Command& command : commands) names += (names.empty() ? "" : ", ") + command.name;
    throw InputError(fmt::format("there is no command '{}'. The commands are: {}.", name, names));
}

/// Each frequency frees the matrices that the next one needs; handing them back to the system costs a third of a run.
void keep_freed_memory() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    mallopt(M_TOP_PAD, 4 << 20);
#endif
}

/// The first touch of many small pages is a fair part of a short run. So the start of the heap is allocated, marked for
/// huge pages, and freed for the run to use. No memory is taken until then.
void prefer_huge_pages() {
#ifdef __GLIBC__
    constexpr std::size_t page = 2 << 20;
    constexpr std::size_t size = 14 * page;  // below the threshold above, so that it lies in the heap
    void* start = std::aligned_alloc(page, size);
    if (start != nullptr) madvise(start, size, MADV_HUGEPAGE);
    std::free(start);
#endif
}

Status dispatch(const std::vector<std::string>& words) {
    const std::vector<Command> commands = all_commands();
    if (words.empty()) {
        fmt::print(stderr, "{}", program_help(commands));
        return Status::bad_input;
    }
    const std::string& first = words.front();
    if (first == "--version") {
        fmt::print("gemsem {}\n", version());
    } else if (first == "--help" || first == "-h" || first == "help") {
        fmt::print("{}", words.size() > 1 ? command_help(find_command(commands, words[1])) : program_help(commands));
    } else {
        const Command& command = find_command(commands, first);
        const Invocation invocation = parse_invocation(command, {words.begin() + 1, words.end()});
        if (!invocation.has("help")) return command.run(invocation);
        fmt::print("{}", command_help(command));
    }
    return Status::done;
}

}  // namespace
}  // namespace gemsem::cli

int main(int count, char** words) {
    using namespace gemsem::cli;
    keep_freed_memory();
    prefer_huge_pages();
    try {
        const Status status = dispatch({words + 1, words + count});
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw std::runtime_error("cannot write the output");
        return static_cast<int>(status);
    } catch (...) {
        const Status status = report_exception();
        std::fflush(stdout);
        pass_on_signal();
        // After a failed write, HDF5's exit handler can crash on the file that it could not close.
        if (status == Status::failed) std::_Exit(static_cast<int>(status));
        return static_cast<int>(status);
    }
}
