// The program as a library: load the plugins, read a case, and get its results in memory or in a folder.
//
//     const gemsem::Results results = gemsem::Simulation::read("ring.json").compute();
//
// Mistakes in a case throw InputError, and failed runs any other std::exception. Nothing is printed. Several
// threads may each run a simulation. Later releases may add members to the structs here.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gemsem/errors.hpp"
#include "gemsem/results.hpp"

#define GEMSEM_API __attribute__((visibility("default")))

namespace gemsem {

GEMSEM_API std::string_view version();

struct PluginInfo {
    std::string type;
    std::string kind;
    std::string version;
    std::string summary;
    std::filesystem::path file;
};

/// The plugins beside the library, on GEMSEM_PLUGIN_PATH and in the folders given. Copies are cheap.
class GEMSEM_API Plugins {
public:
    explicit Plugins(const std::vector<std::filesystem::path>& folders = {});

    /// By kind, then by type.
    std::vector<PluginInfo> list() const;
    /// A message for each file that could not be used. It matters only to a case that needs that plugin.
    std::vector<std::string> faults() const;
    /// Plain text about one plugin and its parameters.
    std::string describe(std::string_view type) const;
    /// The JSON Schema of a case that may use these plugins.
    std::string schema() const;

private:
    friend class Simulation;
    struct State;
    std::shared_ptr<const State> state_;
};

/// This process's part in a job of mpirun or srun. Started in any other way, it is the only rank and MPI is not
/// loaded. Make at most one, and only if the program does not use MPI itself.
class GEMSEM_API MpiSession {
public:
    MpiSession();
    ~MpiSession();

    int rank() const;
    int size() const;
    /// Ends every rank. Call it after a failure, since the others would wait for this one for ever.
    [[noreturn]] void abort(int status) const;

private:
    friend class Simulation;
    struct State;
    std::unique_ptr<State> state_;
};

class Evaluator;

struct RunOptions {
    int threads = 0;     ///< 0 for every core that the process may use
    bool report = true;  ///< whether `run` draws report.html and figures/
    /// Gets the name of the work in hand and the share of it that is done; from any thread, but never two at once.
    std::function<void(std::string_view work, double share)> progress;
    /// If set, every rank makes the same call and they share the work. Only rank 0 gets the outcome.
    const MpiSession* mpi = nullptr;
    /// Gets the seconds that a case without a sweep is expected to take, before it starts.
    std::function<void(double seconds)> on_start;
    /// Asked often, from any of the run's threads. Once it returns true, this run alone throws `Interrupted`.
    std::function<bool()> should_stop;
    /// If set, it receives the GEM's solution, in place of any that it held.
    Evaluator* evaluator = nullptr;
};

class Solution;

/// Gives the GEM's field at new points and times, with no new solve. Copies are cheap, and threads may share one.
class GEMSEM_API Evaluator {
public:
    /// Where the run's error estimate does not reach, it throws InputError or gives a warning. Of the options,
    /// `threads` and `should_stop` apply.
    Evaluation evaluate(std::span<const Point> points, std::span<const double> times,
                        const RunOptions& options = {}) const;

private:
    friend class Simulation;
    std::shared_ptr<const Solution> solution_;
};

/// What a case will need, roughly. For a sweep, the time is the sum and the rest are the largest.
struct Forecast {
    std::vector<std::string> stages;
    Index runs = 1;
    Index bodies = 0;
    Index unknowns = 0;
    int largest_order = 0;
    double omega_max = 0;
    double space_nodes = 0;
    double frequencies = 0;
    Index grid_points = 0;
    double seconds = 0;
    double memory_bytes = 0;
    std::string refusal;  ///< why this machine cannot run it; empty if it can
    std::vector<Warning> warnings;
    bool si_units = false;  ///< whether the case says that its units are SI
};

struct SweepOutcome {
    Index runs = 0;
    Index reused = 0;  ///< found finished in the folder
    Index unconverged = 0;
    Index tracks = 0;
    std::vector<std::string> failures;  ///< for each run that failed, its parameters and the cause
};

/// What `Simulation::run` wrote.
struct Outcome {
    std::optional<Results> results;  ///< of a case without a sweep
    std::optional<SweepOutcome> sweep;
    std::vector<Warning> warnings;  ///< all of them, those of `results` too
    /// In any run: a tolerance that the case states was missed, or the count of resonances is unconfirmed.
    bool falls_short = false;
    bool si_units = false;  ///< whether the case of `results` says that its units are SI
};

/// A case, with the plugins to run it.
class GEMSEM_API Simulation {
public:
    static Simulation read(const std::filesystem::path& file, const Plugins& plugins = Plugins());
    /// The files that the text names are relative to `folder`.
    static Simulation parse(std::string_view json, const std::filesystem::path& folder = ".",
                            const Plugins& plugins = Plugins());

    /// Applies NAME=VALUE, as the command line's --set does.
    Simulation& set(std::string_view assignment);

    /// Checks the case, in every run of its sweep, and computes nothing.
    Forecast check(const RunOptions& options = {}) const;
    /// Runs a case without a sweep, and writes no file. Fields on the grid are computed only for a sink.
    Results compute(const RunOptions& options = {}, FieldSink* fields = nullptr) const;
    /// Runs the case or its sweep into a folder, whose earlier results stay until the new ones are whole.
    Outcome run(const std::filesystem::path& folder, const RunOptions& options = {}) const;

private:
    friend struct Embedding;
    struct State;
    explicit Simulation(std::shared_ptr<const State> state);

    std::shared_ptr<const State> state_;
};

/// Draws report.html and figures/ again from the results in a folder. It needs no plugin.
GEMSEM_API std::vector<Warning> draw_report(const std::filesystem::path& folder);

/// Makes all runs in progress, or else the next, throw `Interrupted`. Safe in any thread and in a signal handler.
GEMSEM_API void interrupt() noexcept;

}  // namespace gemsem
