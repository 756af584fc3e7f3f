#include <sched.h>
#include <unistd.h>

#include <csignal>

#include "cli/cases.hpp"

namespace gemsem::test {
namespace {

namespace fs = std::filesystem;

/// The gate stands before the runs with gap > 0.55.
const std::string ring_study = R"({
    "parameters": {"gap": 0.5},
    "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": "gap"}],
    "resonances": {"real": [0.2, 2.2], "imag": [-0.4, 0], "fields": false,
                   "finders": [{"type": "gate", "early": "gap - 0.55"}, {"type": "contour"}]},
    "sweep": {"gap": [0.3, 0.4, 0.5, 0.6, 0.7, 0.8]}})";

const std::string disc_study = R"({
    "parameters": {"size": 0.5, "status": 1},
    "scatterers": [{"type": "cylinder-array", "centres": "centres.csv", "radius": "size"}],
    "incident": {"type": "plane-wave"},
    "harmonic": {"omega": "status", "fields": false},
    "sweep": {"size": [0.5, 0.25], "status": [1, 2]}})";

const Words with_gate{"--no-report", "--plugin-path", "plugins"};

struct RingStudy : Workspace {
    RingStudy() {
        fs::copy(gate_folder, path("plugins"));
        write("case.json", ring_study);
    }

    Words command(const std::string& folder) const {
        return {program, "run", "case.json", "--out", folder, "--no-report", "--plugin-path", "plugins", "--threads=1"};
    }

    /// To rounding: a search starts from the roots of whichever neighbour its rank has done.
    void check_same_study(const std::string& first, const std::string& second) const {
        for (const char* column : {"gap", "folder", "status", "resonances", "modes"}) {
            CHECK(table(first + "/sweep.csv").texts(column) == table(second + "/sweep.csv").texts(column));
        }
        for (const char* column : {"track", "run", "omega_real", "omega_imag"}) {
            check_close(table(first + "/tracks.csv"), table(second + "/tracks.csv"), column, 1e-12);
        }
    }
};

TEST_CASE("a sweep runs every combination, and each equals the run on its own") {
    const Workspace work;
    work.write("centres.csv", "0,0\n");
    require_status(work.run_case(disc_study), 0);
    const Table sweep = work.table("out/sweep.csv");
    CHECK(sweep.texts("size") == Words{"0.5", "0.5", "0.25", "0.25"});
    CHECK(sweep.texts("parameters.status") == Words{"1", "2", "1", "2"});
    CHECK(sweep.texts("status") == Words(4, "done"));
    const std::string section = work.read("out/" + sweep.texts("folder").at(3) + "/cross_sections.csv");

    require_status(work.run_case(disc_study, {"--no-report", "--set", "size=0.25", "--set", "status=2"}), 0);
    CHECK(work.read("out/cross_sections.csv") == section);
    CHECK(work.table("out/cross_sections.csv").numbers("cross_section").at(0) ==
          sweep.numbers("largest_cross_section").at(3));
    CHECK((!work.has("out/sweep.csv") && !work.has("out/" + sweep.texts("folder").at(0))));
}

TEST_CASE("a failed run is recorded and stops no other; a mistake in all of them stops the study") {
    const Workspace work;
    work.write("centres.csv", "0,0\n1.5,0\n");
    const Outcome outcome = work.run_case(disc_study, {"--set", "sweep.size=[1, 0.5]"});
    require_status(outcome, 1);
    CHECK(contains(outcome.err, "size=1_status=2"));
    const Table sweep = work.table("out/sweep.csv");
    CHECK(sweep.texts("status") == Words{"failed", "failed", "done", "done"});
    CHECK(contains(sweep.texts("message").at(0), "cross or touch"));
    CHECK((!work.summary().flag("converged") && work.has("out/report.html")));

    const auto before = contents(work, "out");
    require_status(work.run_case(disc_study, {"--set", "sweep.size=[1, 2]"}), 2);
    CHECK(contents(work, "out") == before);
}

TEST_CASE("a study that is killed halfway resumes to the uninterrupted results") {
    const RingStudy work;
    require_status(work.execute(work.command("whole")), 0);

    work.write("hold", "");
    Process first(work.command("out"), work.path());
    REQUIRE(first.wait_for_file(work.path("held")));
    first.signal(SIGKILL);
    first.wait();
    CHECK((!work.has("out/summary.json") && !work.has("out/sweep.csv")));

    fs::remove(work.path("hold"));
    require_status(work.execute(work.command("out")), 0);
    CHECK(work.summary().number("sweep.reused") == 3);
    work.check_same_study("out", "whole");
}

TEST_CASE("the Helmholtz resonance is one track, and equals a search from nothing") {
    const RingStudy work;
    require_status(work.run_case(ring_study, with_gate), 0);
    const Table helmholtz = work.table("out/tracks.csv").where("track", "1");
    CHECK(helmholtz.texts("gap") == Words{"0.3", "0.4", "0.5", "0.6", "0.7", "0.8"});
    CHECK(work.summary().number("sweep.tracks") == 3);

    require_status(
        work.run_case(resonance_case, {"--no-report", "--set", "gap=0.7", "--set", "resonances.imag=[-0.4, 0]"}), 0);
    for (const char* part : {"omega_real", "omega_imag"}) {
        check_close(helmholtz.where("gap", "0.7"), work.table("out/resonances.csv"), part, 1e-6);
    }
}

TEST_CASE("the two modes of a rhombus of cylinders pass through the square's double resonance") {
    const Workspace work;
    require_status(work.run_case(R"({
        "parameters": {"e": 0},
        "scatterers": [{"type": "cylinder-array", "radius": 0.55,
                        "centres": [["1 + e", 0], [0, 1], ["-1 - e", 0], [0, -1]]}],
        "resonances": {"real": [1.5, 2], "imag": [-0.7, -0.55], "fields": false},
        "sweep": {"e": [-0.02, 0, 0.02]}})"),
                   0);
    CHECK(work.summary().number("sweep.tracks") == 2);
    for (const char* label : {"1", "2"}) {
        const Table track = work.table("out/tracks.csv").where("track", label);
        REQUIRE(track.texts("multiplicity") == Words{"1", "2", "1"});
        // A path that changed to the other mode would have a kink of 0.01.
        const std::vector<double> decay = track.numbers("omega_imag");
        CHECK(std::abs(decay[0] - 2 * decay[1] + decay[2]) < 1e-3);
    }
}

TEST_CASE("a run is reused only while its case, inputs, plugins and files are unchanged") {
    const RingStudy work;
    const auto reused = [&](const std::string& text, Words options) {
        options.insert(options.end(), with_gate.begin(), with_gate.end());
        require_status(work.run_case(text, options), 0);
        return work.summary().number("sweep.reused");
    };
    CHECK(reused(ring_study, {"--set", "sweep.gap=[0.3, 0.5]"}) == 0);
    CHECK(reused(ring_study, {"--set", "sweep.gap=[0.3, 0.4, 0.5]"}) == 2);
    work.write("out/" + work.table("out/sweep.csv").texts("folder").at(0) + "/resonances.csv", "damaged");
    CHECK(reused(ring_study, {"--set", "sweep.gap=[0.3, 0.4]"}) == 1);
    work.write("plugins/gate.so", work.read("plugins/gate.so") + "rebuilt");
    CHECK(reused(ring_study, {"--set", "sweep.gap=[0.3, 0.4]"}) == 0);
    CHECK(reused(ring_study, {"--set", "sweep.gap=[0.3, 0.4]", "--set", "medium.speed=1.01"}) == 0);

    work.write("centres.csv", "0,0\n");
    CHECK(reused(disc_study, {}) == 0);
    CHECK(reused(disc_study, {}) == 4);
    work.write("centres.csv", "0,1\n");
    CHECK(reused(disc_study, {}) == 0);
    const fs::directory_iterator entries(work.path("out"));
    CHECK(std::count_if(begin(entries), end(entries), [](const auto& entry) { return entry.is_directory(); }) == 4);
}

TEST_CASE("srun without PMIx gets its advice before MPI starts") {
    const RingStudy work;
    Words command = work.command("out");
    command.insert(command.begin(), {"env", "SLURM_STEP_NUM_TASKS=2", "SLURM_PROCID=0"});
    const Outcome outcome = work.execute(command);
    require_status(outcome, 1);
    CHECK(outcome.err.starts_with("error: started as one of 2 ranks, but srun gave MPI no way"));
    CHECK(contains(outcome.err, "srun --mpi=pmix"));
}

#ifdef GEMSEM_MPIEXEC
/// Two ranks on this machine, over shared memory and loopback.
struct TwoRanks : RingStudy {
    /// Each rank is started through `wrapper`.
    Outcome run(Words first, Words second, const Words& wrapper = {}) const {
        Words command{"env", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader", "OMPI_MCA_oob_tcp_if_include=lo"};
        command.emplace_back("ASAN_OPTIONS=detect_leaks=0");  // Open MPI leaks from modules that it has unloaded
        std::string executable = program;
        if (geteuid() == 0) {
            // mpirun will not run as root, so an ordinary user runs a copy of the program.
            const auto options = fs::copy_options::recursive | fs::copy_options::skip_existing;
            for (const char* part : {"bin", "lib"}) fs::copy(fs::path(GEMSEM_BUILD_DIR) / part, path(part), options);
            execute({"chmod", "-R", "a+rwX", "."});
            executable = path("bin/gemsem");
            command.insert(command.end(), {"LD_LIBRARY_PATH=" + path("lib").string(), "HOME=" + path().string(),
                                           "setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"});
        }
        for (Words* rank : {&first, &second}) {
            rank->front() = executable;
            rank->insert(rank->begin(), wrapper.begin(), wrapper.end());
        }
        command.insert(command.end(),
                       {GEMSEM_MPIEXEC, "--oversubscribe", "--bind-to", "none", "--timeout", "120", "-n", "1"});
        command.insert(command.end(), first.begin(), first.end());
        command.insert(command.end(), {":", "-n", "1"});
        command.insert(command.end(), second.begin(), second.end());
        return execute(command);
    }
};

TEST_CASE("two ranks share a sweep, and get the serial results") {
    const TwoRanks work;
    require_status(work.execute(work.command("serial")), 0);
    require_status(work.run(work.command("out"), work.command("out")), 0);
    CHECK(work.summary().number("mpi.ranks") == 2);
    work.check_same_study("out", "serial");
}

TEST_CASE("two ranks share a run's frequencies, and get the serial results") {
    const TwoRanks work;
    work.write("case.json", pulse_case);
    require_status(work.execute(work.command("serial")), 0);
    require_status(work.run(work.command("out"), work.command("out")), 0);
    CHECK(work.summary().number("mpi.bytes") > 1000);
    for (const char* column : {"potential", "pressure"}) {
        check_close(work.table("serial/probes.csv"), work.table("out/probes.csv"), column, 1e-12);
    }
}

TEST_CASE("ranks that only PMIx announces find each other, and share out the job's cores") {
    const TwoRanks work;
    Words command = work.command("out");
    std::erase(command, "--threads=1");
    require_status(work.run(command, command, {"env", "-u", "OMPI_COMM_WORLD_SIZE", "-u", "OMP_NUM_THREADS"}), 0);
    cpu_set_t cores;
    REQUIRE(sched_getaffinity(0, sizeof cores, &cores) == 0);
    CHECK(work.summary().number("mpi.ranks") == 2);
    CHECK(work.summary().number("threads") == std::max(1, CPU_COUNT(&cores) / 2));
}

TEST_CASE("a failure on one rank ends the job with its message") {
    const TwoRanks work;
    const Outcome outcome = work.run(work.command("out"), {program, "run", "absent.json"});
    require_status(outcome, 2);
    CHECK(contains(outcome.err, "absent.json"));
    CHECK(!work.has("out/summary.json"));
}

TEST_CASE("ranks with different cases are refused") {
    const TwoRanks work;
    Words other = work.command("out");
    other.insert(other.end(), {"--set", "medium.speed=2"});
    const Outcome outcome = work.run(work.command("out"), other);
    require_status(outcome, 2);
    CHECK(contains(outcome.err, "different cases"));
}
#else
TEST_CASE("runs on several ranks") {
    WARN("skipped: this build has no MPI");
}
#endif

}  // namespace
}  // namespace gemsem::test
