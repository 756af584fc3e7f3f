#include "cli/closing_summary.hpp"

#include <fmt/format.h>

namespace gemsem::cli {
namespace {

std::string resonance_text(const ResonanceResults& resonances) {
    Index modes = 0;
    for (const Resonance& resonance : resonances.found) modes += resonance.multiplicity;
    return fmt::format("{}, {}; the count is {}", counted(std::ssize(resonances.found), "frequency", "frequencies"),
                       counted(modes, "mode"), resonances.complete ? "confirmed" : "NOT confirmed");
}

std::string time_text(double time, bool si_units) {
    if (!si_units) return fmt::format("{:.4g}", time);
    return std::abs(time) < 1 ? fmt::format("{:.4g} ms", 1e3 * time) : fmt::format("{:.4g} s", time);
}

std::string gem_text(const GemResults& gem, bool si_units) {
    const std::string highest = si_units ? in_hertz(gem.omega_max) : fmt::format("omega = {:.4g}", gem.omega_max);
    std::string text =
        fmt::format("{} up to {}; error estimate {:.1e}",
                    counted(gem.frequency_evaluations, "frequency", "frequencies"), highest, gem.error_estimate.total);
    if (gem.initial_error) text += fmt::format("; error at t = 0 {:.1e}", *gem.initial_error);
    return text;
}

/// At the first, the middle and the last time.
std::string probe_difference_text(const Results& results, bool si_units) {
    const std::vector<double>& values = results.probe_difference;
    const std::size_t last = values.size() - 1;
    std::vector<std::size_t> shown{0, last / 2, last};
    shown.erase(std::unique(shown.begin(), shown.end()), shown.end());
    std::string text;
    for (const std::size_t i : shown) {
        text += fmt::format("{}{:.1e} at t = {}", i == 0 ? "" : ", ", values[i],
                            time_text(results.probe_times[i], si_units));
    }
    return text + " (largest over the probes)";
}

std::string stage_lines(const Results& results, bool si_units) {
    std::string text;
    if (const auto& harmonic = results.harmonic) {
        text += table_line("harmonic", fmt::format("{}; error estimate {:.1e}",
                                                   counted(std::ssize(harmonic->omega), "frequency", "frequencies"),
                                                   harmonic->error_estimate));
    }
    if (results.resonances) text += table_line("resonances", resonance_text(*results.resonances));
    if (results.gem) text += table_line("GEM", gem_text(*results.gem, si_units));
    if (const auto& sem = results.sem) {
        text +=
            table_line("SEM", counted(sem->modes, "mode") + (sem->branch_cut_nodes > 0 ? " and the branch cut" : ""));
    }
    if (!results.probe_difference.empty()) {
        text += table_line("GEM - SEM", probe_difference_text(results, si_units));
    } else if (const auto& values = results.snapshot_difference; !values.empty()) {
        text += table_line("GEM - SEM", fmt::format("{:.1e} in the first snapshot, {:.1e} in the last", values.front(),
                                                    values.back()));
    }
    if (!results.tolerance_met) text += table_line("tolerance", "NOT met");
    return text;
}

std::string sweep_lines(const SweepOutcome& sweep) {
    std::string runs = counted(sweep.runs, "run");
    if (sweep.reused > 0) runs += fmt::format(", {} reused", sweep.reused);
    if (sweep.unconverged > 0) runs += fmt::format(", {} NOT converged", sweep.unconverged);
    if (!sweep.failures.empty()) runs += fmt::format(", {} FAILED", sweep.failures.size());
    return table_line("sweep", runs) +
           (sweep.tracks > 0 ? table_line("resonances", counted(sweep.tracks, "track")) : "");
}

}  // namespace

std::string table_line(std::string_view label, std::string_view text) {
    return fmt::format("  {:<15}{}\n", label, text);
}

std::string counted(Index count, std::string_view noun, std::string_view plural) {
    if (count == 1) return fmt::format("1 {}", noun);
    return plural.empty() ? fmt::format("{} {}s", count, noun) : fmt::format("{} {}", count, plural);
}

std::string in_hertz(double omega) {
    const double hertz = omega / (2 * pi);
    if (hertz >= 1e6) return fmt::format("{:.4g} MHz", hertz / 1e6);
    return hertz >= 1e3 ? fmt::format("{:.4g} kHz", hertz / 1e3) : fmt::format("{:.4g} Hz", hertz);
}

std::string closing_summary(const Outcome& outcome, const std::filesystem::path& folder, double seconds) {
    std::string text = fmt::format("Finished in {:.2f} s\n", seconds);
    if (outcome.results) text += stage_lines(*outcome.results, outcome.si_units);
    if (outcome.sweep) text += sweep_lines(*outcome.sweep);
    text += fmt::format("The results are in {}", folder.string());
    const std::filesystem::path report = folder / "report.html";
    return text + (std::filesystem::exists(report) ? "; open " + report.string() : "") + "\n";
}

}  // namespace gemsem::cli
