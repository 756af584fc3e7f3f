// What the stages of one run share.
#pragma once

#include <mutex>

#include "methods/solve.hpp"
#include "model/grid.hpp"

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

}  // namespace gemsem
