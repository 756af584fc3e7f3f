// Refuses a run that cannot fit, before it starts.
#pragma once

#include <filesystem>

#include "methods/solve.hpp"

namespace gemsem {

/// The memory that was free when it was made, and the ranks that draw on it.
class MemoryBudget {
public:
    explicit MemoryBudget(int ranks_on_this_machine = 1);

    int ranks() const { return ranks_; }
    /// The same when no more than this many ranks have work.
    MemoryBudget for_at_most(Index busy_ranks) const;
    /// The cause and the remedy if the run does not fit beside the other ranks, which take `bytes_of_another` each.
    /// Otherwise empty.
    std::string refusal(const Cost& cost, double bytes_of_another = 0) const;

private:
    int ranks_;
    double common_bytes_;
    double process_bytes_;
};

/// Throws std::system_error if the folder's disk has no room for the fields.
void require_disk_space(const Case& problem, const std::filesystem::path& folder);

}  // namespace gemsem
