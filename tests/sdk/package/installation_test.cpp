// What a stranger does with an installation that has been moved, and no checkout.
#include <fmt/format.h>

#include <fstream>
#include <future>
#include <span>
#include <sstream>

#include "support/catch.hpp"
#include "support/program.hpp"

namespace gemsem::test {
namespace {

namespace fs = std::filesystem;

class Installation {
public:
    Installation() {
        succeed(work.execute({GEMSEM_CMAKE, "--install", GEMSEM_BUILD_DIR, "--prefix", work.path(prefix_)}));
        move_to("moved prefix");
    }

    void move_to(const std::string& name) {
        fs::rename(work.path(prefix_), work.path(name));
        prefix_ = name;
    }

    /// Runs commands as a user with this gemsem on the PATH, until one fails.
    Outcome shell(const std::string& commands) const {
        const std::string path = work.path(prefix_ + "/bin").string() + ":" +
                                 fs::path(GEMSEM_CMAKE).parent_path().string() + ":" + std::getenv("PATH");
        return work.execute({"env", "PATH=" + path, std::string("CXX=") + GEMSEM_CXX,
                             std::string("CXXFLAGS=-Wall -Wextra -Werror ") + GEMSEM_CXX_FLAGS,
                             std::string("CMAKE_GENERATOR=") + GEMSEM_GENERATOR, "sh", "-ec", commands});
    }

    static void succeed(const Outcome& outcome) {
        INFO(outcome.out + outcome.err);
        REQUIRE(outcome.status == 0);
    }

    const Workspace work;

private:
    std::string prefix_ = "first";
};

/// A fenced block of the tutorial, whose first line is "```LANGUAGE [FILE]".
struct Block {
    std::string language;
    std::string file;
    std::vector<std::string> lines;

    /// Of a diff, the lines before ('-') or after ('+') the change; otherwise all.
    std::string text(char side = 0) const {
        std::string joined;
        for (const std::string& line : lines) {
            if (side == 0 || line[0] == side || line[0] == ' ') joined += line.substr(side == 0 ? 0 : 1) + "\n";
        }
        return joined;
    }
};

/// Those of one part, which ends at the next heading of its level.
std::vector<Block> tutorial_blocks(const std::string& heading) {
    std::ifstream page(GEMSEM_SOURCE_DIR "/docs/plugin-tutorial.md");
    std::vector<Block> blocks;
    std::string line;
    while (std::getline(page, line) && line != heading) continue;
    while (std::getline(page, line) && !line.starts_with("## ")) {
        if (!line.starts_with("```")) continue;
        Block& block = blocks.emplace_back();
        std::istringstream(line.substr(3)) >> block.language >> block.file;
        while (std::getline(page, line) && line != "```") block.lines.push_back(line);
    }
    return blocks;
}

TEST_CASE("a moved installation is whole, and runs the paper's first case") {
    const Installation installed;
    for (const char* file : {"share/gemsem/case.schema.json", "share/bash-completion/completions/gemsem",
                             "share/doc/gemsem/docs/sdk.md", "include/gemsem/gemsem.hpp"}) {
        CHECK(fs::file_size(installed.work.path("moved prefix") / file) > 0);
    }
    Installation::succeed(
        installed.shell("gemsem run moved*/share/gemsem/cases/paper/ring-gaussian.json --out out --no-report"));
    CHECK(installed.work.summary().number("resonances.count") == 46);

    // Nothing may lead back to the checkout or the build.
    const Outcome links =
        installed.shell("ldd moved*/bin/gemsem moved*/lib/gemsem/plugins/*; cat moved*/lib/cmake/*/*");
    Installation::succeed(links);
    CHECK_FALSE(contains(links.out, GEMSEM_BUILD_DIR "/"));
    CHECK_FALSE(contains(links.out, GEMSEM_SOURCE_DIR "/"));
    CHECK_FALSE(contains(links.out, "=> not found"));
}

TEST_CASE("the other templates build, pass and run as they stand, also after another move") {
    Installation installed;
    const Words kinds{"quadrature", "frequency-quadrature", "root-finder"};
    std::vector<std::future<Outcome>> builds;
    for (const std::string& kind : kinds) {
        const std::string commands = fmt::format(
            "gemsem new-plugin {0} my-{0}; cd my-{0}; cmake -S . -B build; cmake --build build; ctest --test-dir build "
            "-V",
            kind);
        builds.push_back(std::async(std::launch::async, [&, commands] { return installed.shell(commands); }));
    }
    for (auto& build : builds) Installation::succeed(build.get());

    installed.move_to("moved again");
    for (const std::string& kind : kinds) {
        Installation::succeed(
            installed.shell("cd my-" + kind + "; gemsem run case.json --plugin-path build --out out --no-report"));
    }
    // Two different rules, each beside a default one, must give one field.
    const auto one = installed.work.table("my-quadrature/out/probes.csv").numbers("potential");
    const auto other = installed.work.table("my-frequency-quadrature/out/probes.csv").numbers("potential");
    REQUIRE(std::ranges::max(one) > 0.01);
    for (std::size_t i = 0; i < one.size(); ++i) CHECK(std::abs(one[i] - other.at(i)) < 1e-4);
    CHECK(installed.work.summary("my-root-finder/out").flag("resonances.complete"));
}

/// With a coat of the ambient fluid, the plugin `coated` must scatter as a bare cylinder does.
void check_against_bare_core(const Installation& installed, const std::string& wall) {
    const auto potentials = [&](const std::string& scatterer) {
        installed.work.write("core.json", R"({"scatterers": [)" + scatterer + R"(], "harmonic": {"omega": [3]},
            "incident": {"type": "plane-wave", "direction": 1}, "probes": {"points": [[0.6, 0.3], [-2, 1]]}})");
        Installation::succeed(
            installed.shell("gemsem run core.json --plugin-path coated/build --out core --no-report"));
        return installed.work.table("core/harmonic.csv").numbers("potential_real");
    };
    const auto coated = potentials(R"({"type": "coated", "radius": 1, "core_radius": 0.5,
                                       "coat": {"speed": 1, "density": 1}})");
    const auto bare =
        potentials(R"({"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.5, "wall": ")" + wall + "\"}");
    for (const int i : {0, 1}) CHECK(std::abs(coated.at(i) - bare.at(i)) < 2e-6);
}

void follow_tutorial(const Installation& installed, const std::string& project, std::span<const Block> blocks) {
    const Workspace& work = installed.work;
    for (const Block& block : blocks) {
        const std::string file = project + "/" + block.file;
        if (block.language == "sh") {
            Installation::succeed(installed.shell("cd " + project + "\n" + block.text()));
        } else if (block.language == "diff") {
            std::string source = work.read(file);
            const std::size_t at = source.find(block.text('-'));
            REQUIRE(at != std::string::npos);
            work.write(file, source.replace(at, block.text('-').size(), block.text('+')));
        } else {
            work.write(file, block.text());
        }
    }
}

TEST_CASE("the tutorial works as it is written, from the outline's template") {
    const Installation installed;
    const Workspace& work = installed.work;
    const std::vector<Block> blocks = tutorial_blocks("## A body from its outline");
    REQUIRE(blocks.size() > 1);
    Installation::succeed(installed.shell(blocks[0].text()));
    CHECK(std::ranges::count(work.read("bowl/plugin.cpp"), '\n') <= 32);
    CHECK(std::ranges::max(work.table("bowl/sector/cross_sections.csv").numbers("optical_residual")) < 1e-5);

    // The bowl is a polygon with two bulging sides.
    follow_tutorial(installed, "bowl", std::span(blocks).subspan(1));
    Installation::succeed(installed.shell(R"j(gemsem run bowl/lined.json --no-report --out same --set 'scatterers=[{
        "type": "polygon", "impedance": {"resistance": 3}, "bulges": ["tan(1)", 0, "-tan(1)", 0], "vertices": [
        ["cos(2)", "-sin(2)"], ["cos(2)", "sin(2)"], ["0.7*cos(2)", "0.7*sin(2)"], ["0.7*cos(2)", "-0.7*sin(2)"]]}]')j"));
    const auto drawn = work.table("bowl/lined/cross_sections.csv").numbers("absorption");
    const auto builtin = work.table("same/cross_sections.csv").numbers("absorption");
    for (const int i : {0, 1}) CHECK(std::abs(drawn.at(i) / builtin.at(i) - 1) < 1e-3);
}

TEST_CASE("the tutorial works as it is written, from the scatterer's template") {
    const Installation installed;
    const Workspace& work = installed.work;
    const std::vector<Block> blocks = tutorial_blocks("## A body with its own solver");
    REQUIRE(blocks.size() > 1);
    Installation::succeed(installed.shell(blocks[0].text() + "gemsem run case.json --plugin-path build --no-report"));
    CHECK(std::ranges::count(work.read("coated/plugin.cpp"), '\n') < 150);
    check_against_bare_core(installed, "hard");

    follow_tutorial(installed, "coated", std::span(blocks).subspan(1));
    check_against_bare_core(installed, "soft");
    const Document summary = work.summary("coated/pair");
    CHECK(summary.flag("resonances.complete"));
    CHECK(summary.number("resonances.count") > 0);
    CHECK(work.table("coated/pair/probes.csv").rows.size() == 2 * 201);
}

}  // namespace
}  // namespace gemsem::test
