// Finding plugins, and living with broken ones.
#include <fmt/format.h>

#include <limits>

#include "loader/registry.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"

namespace gemsem::test {
namespace {

namespace fs = std::filesystem;

const fs::path bundled = GEMSEM_BUILD_DIR "/lib/gemsem/plugins";

fs::path fixture(const std::string& name) {
    return fs::path(GEMSEM_BUILD_DIR "/tests/loader") / name / (name + ".so");
}

std::string lit(const std::string& scatterer) {
    return fmt::format(R"({{"scatterers": [{}], "incident": {{"type": "plane-wave"}}, "tolerance": 1e-9,
                           "harmonic": {{"omega": 2, "fields": false}}, "probes": {{"points": [[2, 1]]}}}})",
                       scatterer);
}

const std::string soft_cylinder = R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1, "wall": "soft"})";
const Words with_fickle_disc{"--no-report", "--plugin-path", fixture("fickle-disc").parent_path()};

}  // namespace

TEST_CASE("the bundled plugins are found from the place of the host") {
    const Registry registry(plugin_folders());
    REQUIRE(registry.find("split-ring") != nullptr);
    CHECK(fs::equivalent(registry.find("split-ring")->file, bundled / "split-ring.so"));
    CHECK(registry.faults().empty());
}

TEST_CASE("one folder under two names holds no duplicates") {
    const Workspace work;
    fs::create_directory_symlink(bundled, work.path("alias"));
    const Registry registry(std::vector{bundled, work.path("alias")});
    CHECK(registry.faults().empty());
    CHECK(registry.find("curve") != nullptr);
}

TEST_CASE("a plugin linked with -ffast-math leaves the host's arithmetic alone") {
    REQUIRE(load_plugin(fixture("fickle-disc")).descriptor->type == "fickle-disc");
    volatile double smallest_normal = std::numeric_limits<double>::min();
    volatile double subnormal = smallest_normal / 4;
    CHECK(subnormal * 4 == smallest_normal);
}

TEST_CASE("plugins come from the two plugin paths, and never from the working directory") {
    const Workspace work;
    fs::copy(fixture("fickle-disc"), work.path());
    work.write("case.json", lit(R"({"type": "fickle-disc"})"));
    const auto check_with = [&](const std::string& path) {
        return work.execute({"env", "GEMSEM_PLUGIN_PATH=" + path, program, "check", "case.json"}).status;
    };
    CHECK(check_with("") == 2);
    CHECK(check_with("::") == 2);
    CHECK(check_with("absent:" + fixture("fickle-disc").parent_path().string()) == 0);

    const Outcome absent = work.gemsem({"run", "case.json", "--plugin-path", "absent"});
    CHECK(absent.status == 2);
    CHECK(contains(absent.err, "'absent' is no folder"));
}

TEST_CASE("a broken file is named, and stops only a case that lacks its type") {
    const auto [name, cause] = GENERATE(table<std::string, std::string>({
        {"wrong-abi", "ABI version 999"},
        {"no-descriptor", "lacks the symbol 'gemsem_plugin'"},
        {"unresolved-symbol", "function_of_a_forgotten_library"},
        {"no-library", "cannot be loaded"},
    }));
    const Workspace work;
    work.write("extra/notes.txt", "not a plugin, and not taken for one");
    if (name == "no-library") {
        work.write("extra/no-library.so", "plain text");
    } else {
        fs::copy(fixture(name), work.path("extra"));
    }
    const Words options{"--no-report", "--plugin-path", "extra"};
    CHECK(work.run_case(lit(soft_cylinder), options).status == 0);

    const Outcome needed = work.run_case(lit(R"({"type": "absent"})"), options);
    const Outcome listing = work.gemsem({"plugins", "--plugin-path", "extra"});
    CHECK(needed.status == 2);
    for (const std::string& text : {needed.err, listing.out + listing.err}) {
        INFO(text);
        CHECK(contains(text, "extra/" + name + ".so"));
        CHECK(contains(text, cause));
        CHECK_FALSE(contains(text, "notes.txt"));
    }
}

TEST_CASE("a type that two files define stops only the cases that use it") {
    const Workspace work;
    fs::create_directory(work.path("extra"));
    fs::copy(bundled / "split-ring.so", work.path("extra/my-ring.so"));
    const Words options{"--no-report", "--plugin-path", "extra"};
    CHECK(work.run_case(lit(soft_cylinder), options).status == 0);

    const Outcome outcome = work.run_case(lit(R"({"type": "split-ring", "radius": 1, "half_opening": 1})"), options);
    INFO(outcome.err);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, "extra/my-ring.so"));
    CHECK(contains(outcome.err, "plugins/split-ring.so"));
}

TEST_CASE("a plugin built with other processor flags gives the right field") {
    const Workspace work;
    const auto field = [&](const std::string& scatterer) {
        REQUIRE(work.run_case(lit(scatterer), with_fickle_disc).status == 0);
        const Table table = work.table("out/harmonic.csv");
        return Complex(table.numbers("potential_real").at(0), table.numbers("potential_imag").at(0));
    };
    CHECK(std::abs(field(R"({"type": "fickle-disc"})") - field(soft_cylinder)) < 1e-12);
}

TEST_CASE("a plugin that throws or gives NaN fails the run by name") {
    const auto [fault, cause] = GENERATE(table<std::string, std::string>({
        {"throw", "the constructor gave up"},
        {"throw-int", "no std::exception"},
        {"undeclared", "'height', which it does not declare"},
        {"wrong-kind", "another kind"},
        {"nan-centre", "not finite"},
        {"nan-radius", "radius"},
        {"throw-in-blocks", "the blocks gave up"},
        {"nan-in-blocks", "NaN"},
    }));
    const Workspace work;
    const Outcome outcome =
        work.run_case(lit(R"({"type": "fickle-disc", "fault": ")" + fault + "\"}"), with_fickle_disc);
    INFO(fault << ": " << outcome.err);
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.err, "'fickle-disc'"));
    CHECK(contains(outcome.err, cause));
    CHECK_FALSE(work.has("out/summary.json"));
}

}  // namespace gemsem::test
