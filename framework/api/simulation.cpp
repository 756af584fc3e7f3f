#include "api/call.hpp"
#include "api/embedding.hpp"
#include "api/state.hpp"
#include "output/names.hpp"
#include "study/forecast.hpp"
#include "study/single_run.hpp"
#include "study/study.hpp"

namespace gemsem {

namespace fs = std::filesystem;

struct [[gnu::visibility("hidden")]] Simulation::State {
    CaseFile file;
    fs::path source;
    Plugins plugins;

    StudyPlan plan() const {
        return {file, plugins.state_->registry, ParameterSweep(file.sweep())};
    }
    /// It empties the evaluator, so that a run which gives no solution does not leave an earlier one's there.
    static SolveOptions start_solve(const RunOptions& options) {
        SolveOptions solve{.progress = options.progress, .on_start = options.on_start};
        if (options.evaluator != nullptr) {
            solve.solution = &options.evaluator->solution_;
            solve.solution->reset();
        }
        return solve;
    }
    static MpiRanks* ranks(const RunOptions& options) {
        return options.mpi ? options.mpi->state_->ranks.get() : nullptr;
    }
};

Simulation::Simulation(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Simulation Simulation::read(const fs::path& file, const Plugins& plugins) {
    return Simulation(std::make_shared<State>(State{CaseFile::read(file), fs::absolute(file), plugins}));
}

Simulation Simulation::parse(std::string_view json, const fs::path& folder, const Plugins& plugins) {
    return Simulation(std::make_shared<State>(State{CaseFile::parse(json, folder), {}, plugins}));
}

Simulation& Simulation::set(std::string_view assignment) {
    auto changed = std::make_shared<State>(*state_);
    changed->file.set(assignment);
    state_ = std::move(changed);
    return *this;
}

Forecast Simulation::check(const RunOptions& options) const {
    const Call call(options);
    return forecast(state_->plan());
}

Results Simulation::compute(const RunOptions& options, FieldSink* fields) const {
    Call call(options, State::ranks(options));
    Team& team = call.team();
    SolveOptions solve = State::start_solve(options);
    const StudyPlan plan = state_->plan();
    if (plan.sweep.axes() > 0) {
        throw InputError("this case has a sweep. Run it into a folder, or set each swept parameter to one value.");
    }
    if (team.rank() == 0) solve.fields = fields;
    return compute_run(plan.build(0), solve, team);
}

Outcome Simulation::run(const fs::path& folder, const RunOptions& options) const {
    Call call(options, State::ranks(options));
    Team& team = call.team();
    const SolveOptions solve = State::start_solve(options);
    const StudyPlan plan = state_->plan();
    if (plan.sweep.axes() > 0) return run_study(plan, state_->source, folder, options, team);
    return run_single(plan.build(0), solve, team, folder, options.report);
}

void Embedding::define(Simulation& simulation, const std::string& text, GivenFunction function) {
    auto changed = std::make_shared<Simulation::State>(*simulation.state_);
    changed->file.define(text, std::move(function));
    simulation.state_ = std::move(changed);
}

Outcome Embedding::run_in_scratch(const Simulation& simulation, const fs::path& folder, const RunOptions& options) {
    const StudyPlan plan = simulation.state_->plan();
    if (plan.sweep.axes() > 0) return simulation.run(folder, options);
    Call call(options);
    const SolveOptions solve = Simulation::State::start_solve(options);
    Outcome outcome{.results = stage_run(plan.build(0), solve, call.team(), folder)};
    outcome.warnings = outcome.results->warnings;
    return outcome;
}

std::vector<Warning> draw_report(const fs::path& folder) {
    const Call call({});
    return redraw(folder);
}

std::string_view version() {
    return program_version();
}

}  // namespace gemsem
