// check-plugin and new-plugin on the command line, and runs with plugins that misbehave.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/program.hpp"

namespace gemsem::test {
namespace {

const std::string faulty = GEMSEM_BUILD_DIR "/tests/faulty";
const std::string bundled = GEMSEM_BUILD_DIR "/lib/gemsem/plugins";
const Words with_faulty{"--no-report", "--plugin-path", faulty};

const std::string cylinder = R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 1})";
const std::string harmonic = R"("incident": {"type": "plane-wave", "direction": 0.3}, "harmonic": {"omega": [2.5]},
                                "probes": {"points": [[1.1, 0.2]]})";
const std::string resonances = R"("resonances": {"real": [0, 3], "imag": [-1, 0]})";

std::string plugin(const std::string& kind, const std::string& fault) {
    return fmt::format(R"({{"type": "faulty-{}", "fault": "{}"}})", kind, fault);
}

std::string case_of(const std::string& scatterer, const std::string& stage) {
    return fmt::format(R"({{"scatterers": [{}], {}}})", scatterer, stage);
}

std::string gem(const std::string& settings = "") {
    return R"x("initial": {"potential": "exp(-2*((x + 3)^2 + y^2))"}, "domain": {"x": [-7, 2], "y": [-4, 4]},
               "probes": {"points": [[1.1, 0.2]], "times": [0, 3]}, "gem": {"omega_max": 3)x" +
           settings + "}";
}

TEST_CASE("every bundled plugin passes check-plugin as it stands") {
    const Workspace work;
    int count = 0;
    for (const auto& library : std::filesystem::directory_iterator(bundled)) {
        const Outcome outcome = work.gemsem({"check-plugin", library.path()});
        INFO(outcome.out + outcome.err);
        CHECK(outcome.status == 0);
        ++count;
    }
    CHECK(count >= 12);
}

TEST_CASE("check-plugin takes parameters from a case, and names what fails") {
    const Workspace work;
    const std::string library = faulty + "/faulty-scatterer.so";
    const Outcome bare = work.gemsem({"check-plugin", library});
    CHECK(bare.status == 2);
    CHECK(contains(bare.err, "--case"));

    work.write("sign.json", case_of(plugin("scatterer", "sign"), resonances));
    const Outcome wrong = work.gemsem({"check-plugin", library, "--case", "sign.json"});
    CHECK(wrong.status == 1);
    CHECK(contains(wrong.out, "FAILED  unitarity                miss"));

    work.write("other.json", case_of(cylinder, resonances));
    CHECK(work.gemsem({"check-plugin", library, "--case", "other.json"}).status == 2);
    CHECK(work.gemsem({"check-plugin", "missing.so"}).status == 2);
    CHECK(work.gemsem({"check-plugin", "other.json"}).status == 1);
}

TEST_CASE("check-plugin checks the file that it is given, though another of its type is installed") {
    const Workspace work;
    work.write("case.json", case_of(cylinder, resonances));
    std::filesystem::copy_file(bundled + "/cylinder-array.so", work.path("copy.so"));
    const Outcome outcome = work.gemsem({"check-plugin", "copy.so"});
    CHECK(outcome.status == 0);
    CHECK(contains(outcome.out, "case.json"));
}

TEST_CASE("new-plugin refuses what would not work, and overwrites nothing") {
    const Workspace work;
    work.write("mine/plugin.cpp", "my work");
    for (const char* name : {"mine", "Disc", "a/b", "2d", "split-ring", "test", ""}) {
        CHECK(work.gemsem({"new-plugin", "scatterer", name}).status == 2);
    }
    for (const char* kind : {"solver", "common"}) CHECK(work.gemsem({"new-plugin", kind, "disc"}).status == 2);
    CHECK(work.read("mine/plugin.cpp") == "my work");
    CHECK_FALSE(work.has("disc"));
}

TEST_CASE("a plugin built for this very processor, with its own Eigen, gives the bundled answer") {
    const auto potential = [](const std::string& scatterer) {
        const Workspace work;
        REQUIRE(work.run_case(case_of(scatterer, harmonic), with_faulty).status == 0);
        return work.table("out/harmonic.csv").numbers("potential_real").at(0);
    };
    CHECK(std::abs(potential(plugin("scatterer", "none")) - potential(cylinder)) < 1e-6);
}

TEST_CASE("a plugin that throws or returns NaN fails the run, by name") {
    std::vector<std::pair<std::string, std::string>> cases;
    for (const char* fault : {"throw", "nan"}) {
        for (const std::string& stage : {harmonic, resonances, gem()}) {
            cases.emplace_back("faulty-scatterer", case_of(plugin("scatterer", fault), stage));
        }
        for (const std::string kind : {"space", "frequency"}) {
            const std::string setting = fmt::format(R"(, "{}_quadrature": {})", kind, plugin(kind, fault));
            cases.emplace_back("faulty-" + kind, case_of(cylinder, gem(setting)));
        }
        const std::string search = R"("resonances": {"real": [0, 3], "imag": [-1, 0], "finders": [)";
        cases.emplace_back("faulty-finder", case_of(cylinder, search + plugin("finder", fault) + "]}"));
    }
    for (const std::string& stage : {harmonic, gem()}) {
        cases.emplace_back("faulty-scatterer", case_of(plugin("scatterer", "nan-field"), stage));
    }
    for (const auto& [type, text] : cases) {
        const Workspace work;
        const Outcome outcome = work.run_case(text, with_faulty);
        INFO(text + "\n" + outcome.err);
        CHECK(outcome.status == 1);
        CHECK(contains(outcome.err, "'" + type + "'"));
        CHECK_FALSE(work.has("out/probes.csv"));
    }
}

}  // namespace
}  // namespace gemsem::test
