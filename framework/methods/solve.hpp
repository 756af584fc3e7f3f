// Runs the stages of a case.
#pragma once

#include <functional>
#include <string_view>

#include "gemsem/results.hpp"
#include "model/case.hpp"
#include "support/ranks.hpp"

namespace gemsem {

/// Gets the name of the work in hand and the share of it that is done. Calls never overlap, but come from any thread.
using Progress = std::function<void(std::string_view work, double share)>;

class Solution;
struct Cost;

struct SolveOptions {
    FieldSink* fields = nullptr;  ///< without one, nothing is computed on the grid
    Progress progress;
    std::function<void(double seconds)> on_start;  ///< for the caller that sets `on_cost`
    /// Gets the cost once the excitation is surveyed, and before anything is solved. It may throw to refuse the run.
    std::function<void(const Cost&)> on_cost;
    /// If set, every rank solves the same case and they share its frequencies. Only rank 0 needs a sink.
    Ranks* ranks = nullptr;
    std::vector<Resonance> guesses;                       ///< where a similar case has its resonances
    std::shared_ptr<const Solution>* solution = nullptr;  ///< if set, it receives the GEM's solution
};

/// Throws InputError for data that turn out to be unusable, and PluginError.
Results solve(const Case& problem, const SolveOptions& options = {});

/// What a run will need, roughly. The time leaves out the start of the program.
struct Cost {
    Index unknowns = 0;
    int largest_order = 0;
    double omega_max = 0;
    double space_nodes = 0;
    double frequencies = 0;
    double seconds = 0;
    double bytes = 0;
    std::vector<Warning> warnings;  ///< those that can be given before the run
    std::string remedy;             ///< names the setting that drives the memory
};

/// Solves nothing, so the sizes and the memory depend on the case alone.
Cost estimate_cost(const Case& given);

/// A better forecast of the sizes and the time. It fits the clusters and times single steps, for up to this many
/// seconds of the processor. It throws what the run would throw in those steps.
Cost rehearse_cost(const Case& given, double seconds);

struct Excitation;
/// The same for a case whose ground is unfolded and whose excitation is surveyed already.
Cost estimate_cost(const Case& whole_plane, const Excitation& excitation);

}  // namespace gemsem
