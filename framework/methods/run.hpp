// What the stages of one run share.
#pragma once

#include <mutex>

#include "methods/solve.hpp"

namespace gemsem {

/// What one piece of work found, in a form that can travel between ranks.
using Record = std::vector<std::vector<Complex>>;

class Run {
public:
    Run(const Case& given, const SolveOptions& options) : problem(given), options_(options) {}

    const Case& problem;
    Results results;

    /// Null if nothing is to be computed on the grid.
    FieldSink* sink() const { return problem.grid.x.empty() ? nullptr : options_.fields; }
    std::span<const Resonance> guesses() const { return options_.guesses; }
    Index ranks() const { return options_.ranks == nullptr ? 1 : options_.ranks->size(); }
    void report(std::string_view work, double share);
    void warn(std::string code, std::string message);
    /// A warning that the tolerance is not met.
    void miss(std::string message);

    /// The records of task(0), ..., task(count - 1), computed on all threads of all ranks.
    std::vector<Record> distribute(std::string_view work, Index count, const std::function<Record(Index)>& task);

private:
    const SolveOptions& options_;
    std::mutex progress_mutex_;
};

std::vector<Point> grid_points(const Grid& grid);
Rectangle grid_box(const Grid& grid);
std::vector<Point> corners(const Rectangle& box);

/// The probes, and the corners of the grid if snapshots are taken on it: no point of a time-domain result is farther
/// out.
std::vector<Point> outermost_points(const Case& problem);
/// The times of the probes and of the snapshots.
std::vector<double> requested_times(const Case& problem);

}  // namespace gemsem
