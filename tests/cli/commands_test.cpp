#include "cli/cases.hpp"

namespace gemsem::test {
namespace {

TEST_CASE("a run writes the promised files, and says where they are") {
    const Workspace work;
    work.write("cases/disc.json", harmonic_case);
    const Outcome outcome = work.gemsem({"run", "cases/disc.json", "--no-report"});
    require_status(outcome, 0);
    CHECK(contains(outcome.out, "results/disc"));
    CHECK(!contains(outcome.err, "%"));

    const Table field = work.table("results/disc/harmonic.csv");
    CHECK(field.header == Words{"omega", "x", "y", "potential_real", "potential_imag", "frequency", "pressure_real",
                                "pressure_imag", "insertion_loss_db"});
    CHECK(field.where("x", "0.1").texts("potential_real") == Words{"", ""});
    CHECK(contains(outcome.err, "warning: "));
    CHECK(work.table("results/disc/far_field.csv").texts("angle") == Words{"0", "1", "0", "1"});
    CHECK(work.table("results/disc/forces.csv").texts("body") == Words{"0", "0"});

    // The optical theorem ties the two files together: sigma = -sqrt(8 pi / k) Re(exp(i pi / 4) f(0)).
    const Table forward = work.table("results/disc/far_field.csv").where("angle", "0");
    const double section = work.table("results/disc/cross_sections.csv").numbers("cross_section").at(0);
    const double loss = forward.numbers("amplitude_imag").at(0) - forward.numbers("amplitude_real").at(0);
    CHECK(std::abs(section - std::sqrt(4 * M_PI) * loss) < 1e-6);

    const Document summary = work.summary("results/disc");
    CHECK(summary.flag("converged"));
    CHECK(summary.text("plugins.0.type") == "cylinder-array");
    CHECK("gemsem " + summary.text("version") + "\n" == work.gemsem({"--version"}).out);
}

TEST_CASE("--quiet leaves only the warnings, and --set changes the case") {
    const Workspace work;
    const Outcome outcome = work.run_case(harmonic_case, {"--quiet", "--no-report", "--set", "size=1/4"});
    require_status(outcome, 0);
    CHECK(outcome.out.empty());
    CHECK(contains(outcome.err, "warning: "));
    CHECK(work.summary().number("parameters.size") == 0.25);
}

TEST_CASE("the saved case repeats its run, with any number of threads") {
    const Workspace work;
    require_status(work.run_case(pulse_case, {"--no-report", "--threads", "1"}), 0);
    const Document summary = work.summary();
    CHECK(summary.number("threads") == 1);
    CHECK(summary.number("settings.requested.gem.omega_max") == summary.number("settings.used.gem.omega_max"));
    CHECK(summary.number("gem.initial_error") > 0);

    require_status(work.gemsem({"run", "out/case.json", "--out", "again", "--no-report", "--threads", "3"}), 0);
    CHECK(work.table("out/probes.csv").header == Words{"method", "t", "x", "y", "potential", "pressure"});
    check_close(work.table("out/probes.csv"), work.table("again/probes.csv"), "potential", 1e-13);
}

TEST_CASE("a missed tolerance gives results, and the status 3 if the case states it") {
    const Workspace work;
    require_status(work.run_case(pulse_case), 0);
    CHECK(!work.summary().flag("converged"));
    const Outcome outcome = work.run_case(pulse_case, {"--no-report", "--set", "tolerance=1e-9"});
    require_status(outcome, 3);
    CHECK(contains(outcome.out, "NOT met"));
    CHECK(!work.summary().flag("converged"));
    CHECK(work.has("out/probes.csv"));
}

TEST_CASE("an unconfirmed count gives results and the status 3") {
    const Workspace work;
    const Words blind{"--no-report", "--plugin-path", gate_folder, "--set", R"(resonances.finders=[{"type": "gate"}])"};
    require_status(work.run_case(resonance_case, blind), 3);
    CHECK(!work.summary().flag("resonances.complete"));
    CHECK(work.table("out/resonances.csv").header ==
          Words{"omega_real", "omega_imag", "multiplicity", "q_factor", "residual", "frequency"});
}

TEST_CASE("a bad command line gets the status 2 and its cause") {
    const Workspace work;
    work.write("case.json", harmonic_case);
    const std::map<Words, std::string> causes{{{}, "Usage"},
                                              {{"walk"}, "no command 'walk'"},
                                              {{"run"}, "CASE is missing"},
                                              {{"run", "absent.json"}, "absent.json"},
                                              {{"run", "case.json", "more.json"}, "more.json"},
                                              {{"run", "case.json", "--qui"}, "--qui"},
                                              {{"run", "case.json", "--out"}, "--out"},
                                              {{"run", "case.json", "--out", "--quiet"}, "--out"},
                                              {{"run", "case.json", "--out", "case.json"}, "it is a file"},
                                              {{"run", "case.json", "--threads", "0"}, "--threads"},
                                              {{"run", "case.json", "--threads", "2.5"}, "--threads"},
                                              {{"run", "case.json", "--set", "sise=1"}, "sise"},
                                              {{"run", "case.json", "--plugin-path", "nowhere"}, "nowhere"},
                                              {{"plugins", "ring"}, "split-ring"},
                                              {{"report", "nowhere"}, "nowhere"},
                                              {{"report", "."}, "summary.json"}};
    for (const auto& [words, cause] : causes) {
        const Outcome outcome = work.gemsem(words);
        INFO(outcome.err);
        CHECK(outcome.status == 2);
        CHECK(contains(outcome.err, cause));
    }
    CHECK(contents(work, ".").size() == 1);
    CHECK(!work.has("results"));
}

TEST_CASE("check, plugins and schema tell and write nothing") {
    const Workspace work;
    const Outcome checked = work.check_case(pulse_case);
    require_status(checked, 0);
    CHECK((contains(checked.out, "memory") && contains(checked.out, "time") && contains(checked.out, "unknowns")));
    CHECK(contains(work.gemsem({"plugins"}).out, "split-ring"));
    CHECK(contains(work.gemsem({"plugins", "split-ring"}).out, "half_opening"));
    CHECK(contains(Document(work.gemsem({"schema", "--plugin-path", gate_folder}).out).text(""), "\"early\""));
    CHECK(contents(work, ".").size() == 1);
}

TEST_CASE("the report can be drawn later, without the plugins") {
    const Workspace work;
    const Words gated{"--no-report", "--plugin-path", gate_folder, "--set",
                      R"(resonances.finders=[{"type": "gate"}, {"type": "contour"}])"};
    require_status(work.run_case(resonance_case, gated), 0);
    CHECK(!work.has("out/report.html"));
    const std::string summary = work.read("out/summary.json");
    require_status(work.gemsem({"report", "out"}), 0);
    require_status(work.gemsem({"report", "out"}), 0);
    CHECK((work.has("out/report.html") && work.has("out/figures")));
    CHECK(work.read("out/summary.json") == summary);

    require_status(work.run_case(harmonic_case), 0);
    CHECK((!work.has("out/report.html") && !work.has("out/figures") && !work.has("out/resonances.csv")));
}

TEST_CASE("a terminal gets a progress bar") {
    const Workspace work;
    work.write("case.json", pulse_case);
    const Outcome outcome = work.execute({"env", "TERM=xterm", "script", "-qec",
                                          "'" + program + "' run case.json --no-report </dev/null", "typescript"});
    require_status(outcome, 0);
    CHECK(contains(outcome.out, "% "));
}

TEST_CASE("the shell completes commands, options and plugins") {
    const Workspace work;
    const auto complete = [&](const Words& typed) {
        const std::string script = R"(source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _gemsem "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}")";
        const std::string completion = GEMSEM_SOURCE_DIR "/framework/cli/completion.bash";
        Words command{"bash", "-c", script, completion, program};
        command.insert(command.end(), typed.begin(), typed.end());
        return work.execute(command).out;
    };
    CHECK(complete({"r"}) == "run report\n");
    CHECK(complete({"run", "--thr"}) == "--threads\n");
    CHECK(complete({"plugins", "split"}) == "split-ring\n");
}

}  // namespace
}  // namespace gemsem::test
