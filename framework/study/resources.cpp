#include "study/resources.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <fstream>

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

double available_memory() {
    double least = std::min(free_memory(), control_group_limit());
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit limit{};
        if (getrlimit(resource, &limit) == 0) least = std::min(least, static_cast<double>(limit.rlim_cur));
    }
    return least;
}

}  // namespace

std::string memory_refusal(const Cost& cost) {
    const double available = available_memory();
    if (cost.bytes <= available) return "";
    return fmt::format("this case needs about {:.3g} GB of memory, and {:.3g} GB is available. {}", cost.bytes / 1e9,
                       available / 1e9, cost.remedy);
}

void require_disk_space(const Case& problem, const fs::path& folder) {
    double frames = std::ssize(problem.snapshot_times) * (problem.gem.has_value() + problem.sem.has_value());
    if (problem.harmonic && problem.harmonic->fields) frames += 2 * std::ssize(problem.harmonic->omega);
    const double bytes = frames * problem.grid.x.size() * problem.grid.y.size() * sizeof(double);
    std::error_code unknown;
    const fs::space_info space = fs::space(folder, unknown);
    if (unknown || space.capacity == 0 || bytes <= space.available) return;
    throw std::system_error(std::make_error_code(std::errc::no_space_on_device),
                            fmt::format("the fields need {:.3g} GB, and the disk has {:.3g} GB free. Ask for fewer "
                                        "snapshots.times or a wider snapshots.spacing, or use another disk",
                                        bytes / 1e9, space.available / 1e9));
}

}  // namespace gemsem
