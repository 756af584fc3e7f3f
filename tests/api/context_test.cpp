// Runs that share a process, and runs that repeat.
#include <atomic>
#include <future>

#include "cli/cases.hpp"
#include "gemsem/gemsem.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem::test {
namespace {

const std::string two_body_case = R"json({
    "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": 0.8},
                   {"type": "curve", "x": "0.5*cos(s)", "y": "0.3*sin(s)", "centre": [1, 2], "wall": "soft"}],
    "initial": {"potential": "exp(-((x + 5)^2 + y^2)/2)"},
    "incident": {"type": "line-source", "position": [-3, 1]},
    "domain": {"x": [-10, 3], "y": [-5, 5]},
    "tolerance": 1e-2,
    "harmonic": {"omega": [1, 2], "far_field": [0, 1], "fields": true},
    "resonances": {"real": [0, 1], "imag": [-0.2, 0]},
    "gem": {}, "sem": {},
    "probes": {"points": [[0, 0], [2, 0]], "times": [0, 4, 8]},
    "snapshots": {"times": [0, 6], "spacing": 1}})json";

TEST_CASE("products and solutions do not depend on where the matrices lie in memory") {
    for (const Index size : {3, 6, 13, 45}) {
        for (const Index columns : {1, 3, 7}) {
            const auto compute_at = [&](Index offset) {
                std::vector<Complex> memory(offset + size * (size + columns));
                const ComplexView a{memory.data() + offset, size, size, size};
                const ComplexView b{a.data + size * size, size, columns, size};
                copy(random_matrix(size, size, 1).view(), a);
                kernels::add_product(a, random_matrix(size, columns, 2), b);
                std::vector<int> swaps(size);
                kernels::factorise_lu(a, swaps);
                for (const Form form : {Form::plain, Form::transposed}) kernels::solve_lu(a, swaps, b, form);
                return std::vector<Complex>(memory.begin() + offset, memory.end());
            };
            INFO(size << " x " << columns);
            for (const Index offset : {1, 2, 3}) CHECK((compute_at(offset) == compute_at(0)));
        }
    }
}

TEST_CASE("a run repeats bit for bit") {
    const Workspace work;
    work.write("case.json", two_body_case);
    // The length of a name shifts all that is allocated after it.
    const auto results = [&](const std::string& folder) {
        const Outcome outcome = work.gemsem({"run", "case.json", "--out", folder, "--threads", "2", "--no-report"});
        REQUIRE((outcome.status == 0 || outcome.status == 3));
        auto files = contents(work, folder);
        files.erase("summary.json");
        files.erase(".gemsem-files");
        return files;
    };
    const auto first = results("a");
    const auto second = results(std::string(43, 'b'));
    REQUIRE(first.contains("fields.nc"));
    for (const auto& [name, bytes] : first) {
        INFO(name);
        CHECK((second.at(name) == bytes));
    }
}

TEST_CASE("runs in two threads keep their own thread counts, and one is stopped alone") {
    const Workspace work;
    const Simulation simulation = Simulation::parse(pulse_case);
    std::atomic<bool> stopped_run_started = false;
    std::atomic<bool> other_run_started = false;
    std::atomic<bool> stopped_run_ended = false;

    // Each waits for the other, so that the two certainly overlap.
    auto stopped = std::async(std::launch::async, [&] {
        const auto should_stop = [&] {
            stopped_run_started = true;
            stopped_run_started.notify_all();
            other_run_started.wait(false);
            return true;
        };
        simulation.compute({.threads = 2, .should_stop = should_stop});
    });
    stopped_run_started.wait(false);
    auto other = std::async(std::launch::async, [&] {
        const auto on_start = [&](double /*seconds*/) {
            other_run_started = true;
            other_run_started.notify_all();
            stopped_run_ended.wait(false);
        };
        simulation.run(work.path("out"), {.threads = 3, .report = false, .on_start = on_start});
    });
    CHECK_THROWS_AS(stopped.get(), Interrupted);
    stopped_run_ended = true;
    stopped_run_ended.notify_all();
    other.get();
    CHECK(work.summary().number("threads") == 3);
}

}  // namespace
}  // namespace gemsem::test
