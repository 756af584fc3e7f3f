#include "study/team.hpp"

#include "gemsem/errors.hpp"
#include "support/parallel.hpp"

namespace gemsem {

std::vector<std::vector<double>> Team::share(std::span<const double> mine) {
    if (ranks_ == nullptr) return {std::vector<double>(mine.begin(), mine.end())};
    const Stopwatch stopwatch;
    std::vector<std::vector<double>> all = ranks_->share(mine);
    traffic_.seconds += stopwatch.seconds();
    ++traffic_.exchanges;
    for (const std::vector<double>& part : all) traffic_.bytes += part.size() * sizeof(double);
    return all;
}

void Team::require_same_job(std::string_view description) {
    const std::vector<double> mine{static_cast<double>(std::hash<std::string_view>()(description))};
    if (std::ranges::count(share(mine), mine) == size()) return;
    throw InputError(
        "the ranks of this job were given different cases. Give them all the same, or add --no-mpi so that each runs "
        "its own.");
}

Effort Team::effort() const {
    return {stopwatch_.seconds(), thread_count(), traffic_};
}

}  // namespace gemsem
