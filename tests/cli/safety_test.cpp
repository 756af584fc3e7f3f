// Nothing is lost, and nothing unfinished looks finished.
#include <csignal>

#include "cli/cases.hpp"

namespace gemsem::test {
namespace {

const Words gated_run{program,      "run",
                      "gated.json", "--out",
                      "out",        "--plugin-path",
                      gate_folder,  "--no-report",
                      "--set",      R"(resonances.finders=[{"type": "gate"}, {"type": "contour"}])"};

/// A folder `out` with results in it, and a case that stops at the gate.
struct EarlierResults : Workspace {
    EarlierResults() {
        require_status(run_case(harmonic_case), 0);
        write("gated.json", resonance_case);
        before = contents(*this, "out");
    }

    bool are_intact() const {
        auto now = contents(*this, "out");
        std::erase_if(now, [](const auto& file) { return file.first == ".gemsem-lock"; });
        return now == before;
    }

    std::map<std::string, std::string> before;
};

TEST_CASE("an interrupt or a kill leaves the earlier results, and the folder can be used again") {
    const int signal = GENERATE(SIGINT, SIGTERM, SIGKILL);
    const EarlierResults work;
    work.write("hold", "");
    Process run(gated_run, work.path());
    REQUIRE(run.wait_for_file(work.path("held")));
    run.signal(signal);
    std::filesystem::remove(work.path("hold"));
    require_status(run.wait(), 128 + signal);
    CHECK(work.are_intact());
    CHECK(work.has("out/.gemsem-staging") == (signal == SIGKILL));

    require_status(work.execute(gated_run), 0);
    CHECK((work.has("out/resonances.csv") && !work.has("out/harmonic.csv") && !work.has("out/.gemsem-staging")));
}

TEST_CASE("a failing plugin is named, and leaves the earlier results") {
    const EarlierResults work;
    work.write("break", "");
    const Outcome outcome = work.execute(gated_run);
    require_status(outcome, 1);
    CHECK((contains(outcome.err, "'gate'") && contains(outcome.err, "the gate is broken")));
    CHECK(work.are_intact());

    std::filesystem::remove_all(work.path("out"));
    require_status(work.execute(gated_run), 1);
    CHECK(!work.has("out"));
}

TEST_CASE("a disk that fills at any point leaves the earlier results") {
    const std::string bytes = GENERATE("600", "4000", "15000", "100000");
    const EarlierResults work;
    work.write("pulse.json", pulse_case);
    const Outcome outcome =
        work.execute({"prlimit", "--fsize=" + bytes, program, "run", "pulse.json", "--out", "out", "--no-report",
                      "--set", R"(probes.times={"from": 0, "to": 2, "count": 2000})"});
    require_status(outcome, 1);
    CHECK((contains(outcome.err, "cannot write") && contains(outcome.err, "File too large")));
    CHECK(work.are_intact());
}

TEST_CASE("two runs cannot write to one folder") {
    const EarlierResults work;
    work.write("hold", "");
    Process first(gated_run, work.path());
    REQUIRE(first.wait_for_file(work.path("held")));
    const Outcome second = work.run_case(harmonic_case);
    require_status(second, 1);
    CHECK(contains(second.err, "another run"));
    std::filesystem::remove(work.path("hold"));
    require_status(first.wait(), 0);
    CHECK(work.summary().number("resonances.count") == 2);
}

TEST_CASE("the user's files are neither removed nor replaced") {
    const EarlierResults work;
    work.write("out/notes.txt", "mine");
    work.write("out/figures/sketch.png", "mine");
    work.write("out/probes.csv", "mine");
    require_status(work.run_case(resonance_case), 0);
    CHECK(!work.has("out/harmonic.csv"));

    const Outcome refused = work.run_case(pulse_case);
    require_status(refused, 2);
    CHECK(contains(refused.err, "out/probes.csv"));
    for (const char* name : {"out/notes.txt", "out/figures/sketch.png", "out/probes.csv"}) {
        CHECK(work.read(name) == "mine");
    }

    require_status(work.gemsem({"run", "case.json", "--out", "."}), 2);
    CHECK(work.read("case.json") == pulse_case);
}

TEST_CASE("a case that cannot fit in memory is refused with the setting to change") {
    const Workspace work;
    const Words huge{"--set", "gem.space_quadrature={\"type\": \"midpoint-grid\", \"spacing\": 0.2}",
                     "--set", "gem.incident_orders=100000",
                     "--set", "gem.omega_max=90000"};
    const Outcome outcome = work.run_case(pulse_case, huge);
    require_status(outcome, 2);
    CHECK((contains(outcome.err, "GB of memory") && contains(outcome.err, "gem.")));
    CHECK(!work.has("out"));
}

// A sanitizer holds on to freed memory.
#ifndef __SANITIZE_ADDRESS__
TEST_CASE("memory does not grow with the number of snapshots") {
    const Workspace work;
    const auto peak_memory = [&](const std::string& count) {
        const Words options{"--no-report", "--set", "snapshots.spacing=0.06", "--set",
                            R"(snapshots.times={"from": 0, "to": 4, "count": )" + count + "}"};
        require_status(work.run_case(pulse_case, options), 0);
        return work.summary().number("peak_memory_bytes");
    };
    const double few = peak_memory("500");
    const double many = peak_memory("1500");
    const double extra_bytes = 1000 * 101 * 101 * 8.0;
    CHECK(std::filesystem::file_size(work.path("out/fields.nc")) > 1.5 * extra_bytes);
    CHECK(many - few < 0.2 * extra_bytes);
}
#endif

}  // namespace
}  // namespace gemsem::test
