#include "support/memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

namespace gemsem {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();

double free_memory() {
    std::ifstream lines("/proc/meminfo");
    double bytes = 0;
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("MemAvailable:") || line.starts_with("SwapFree:")) {
            bytes += 1024 * std::stod(line.substr(line.find(':') + 1));
        }
    }
    return bytes > 0 ? bytes : unlimited;
}

/// Containers and batch systems limit memory by control groups. Each group above this process's own counts too.
double control_group_limit() {
    double least = unlimited;
    std::ifstream lines("/proc/self/cgroup");
    for (std::string line; std::getline(lines, line);) {
        const bool unified = line.starts_with("0::/");
        if (!unified && line.find(":memory:/") == std::string::npos) continue;
        const fs::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
        for (fs::path group = line.substr(line.find('/') + 1);; group = group.parent_path()) {
            double limit = 0;
            if (std::ifstream(root / group / (unified ? "memory.max" : "memory.limit_in_bytes")) >> limit) {
                least = std::min(least, limit);
            }
            if (!group.has_relative_path()) break;
        }
    }
    return least;
}

}  // namespace

double available_common_memory() {
    return std::min(free_memory(), control_group_limit());
}

double available_memory() {
    return std::min(available_common_memory(), process_memory_limit());
}

double process_memory_limit() {
    double least = unlimited;
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit limit{};
        if (getrlimit(resource, &limit) == 0) least = std::min(least, static_cast<double>(limit.rlim_cur));
    }
    return least;
}

}  // namespace gemsem
