#include "study/resources.hpp"

#include <fmt/format.h>

#include "support/memory.hpp"

namespace gemsem {

namespace fs = std::filesystem;

MemoryBudget::MemoryBudget(int ranks_on_this_machine)
    : ranks_(ranks_on_this_machine), common_bytes_(available_common_memory()), process_bytes_(process_memory_limit()) {}

MemoryBudget MemoryBudget::for_at_most(Index busy_ranks) const {
    MemoryBudget budget = *this;
    budget.ranks_ = static_cast<int>(std::min<Index>(ranks_, busy_ranks));
    return budget;
}

std::string MemoryBudget::refusal(const Cost& cost, double bytes_of_another) const {
    if (const double available = std::min(common_bytes_, process_bytes_); cost.bytes > available) {
        return fmt::format("this case needs about {:.3g} GB of memory, and {:.3g} GB is available. {}",
                           cost.bytes / 1e9, available / 1e9, cost.remedy);
    }
    const double together = cost.bytes + (ranks_ - 1) * bytes_of_another;
    if (together <= common_bytes_) return "";
    return fmt::format(
        "the {} ranks on this machine together need about {:.3g} GB of memory, and {:.3g} GB is "
        "available. Start fewer ranks on each machine. {}",
        ranks_, together / 1e9, common_bytes_ / 1e9, cost.remedy);
}

void require_disk_space(const Case& problem, const fs::path& folder) {
    double frames = std::ssize(problem.snapshot_times) * (problem.gem.has_value() + problem.sem.has_value());
    if (problem.harmonic && problem.harmonic->fields) frames += 2 * std::ssize(problem.harmonic->omega);
    frames *= 2;  // the potential and the pressure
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
